/** The names that rules may use, as in `defineAbility<CanCanVocabulary>(…)`. */
export interface CanCanVocabulary {
  actions: "create" | "download" | "hire" | "read" | "update";
  subjects: {
    Applicant: {
      record: import("../records.js").Applicant;
      attributes: "canHire" | "hired" | "id" | "jobPostingId" | "name" | "resume" | "resumeUrl";
    };
    Company: {
      record: import("../records.js").Company;
      attributes: "employees" | "id" | "name";
    };
    Employee: {
      record: import("../records.js").Employee;
      attributes: "id" | "name" | "salary";
    };
    JobPosting: {
      record: import("../records.js").JobPosting;
      attributes: "applicants" | "canUpdate" | "id" | "published" | "title";
    };
  };
}
