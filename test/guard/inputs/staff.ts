// A directory in which everyone may read everyone, and only their own salary and email.
import { defineAbility } from 'graphql-cancan';
import { guarded } from '../../support/graphql.js';

const SALARY = '@canCan(action: "read", subject: "Employee", attribute: "salary")';

const sdl = `
  type Employee @canCan(action: "read") { id: Int, name: String, salary: Int, email: String, manager: Employee }
  type Edge { cursor: String, node: Employee }
  type PageInfo { hasNextPage: Boolean }
  type Page { edges: [Edge], nodes: [Employee], totalCount: Int, pageInfo: PageInfo }
  input IntFilter { gt: Int }
  input SalaryFilter { gt: Int ${SALARY} }
  input Where {
    id: Int
    selfId: Int @canCan(loads: "Employee")
    salaryAbove: Int ${SALARY}
    managerSalaryAbove: Int ${SALARY}
    pay: IntFilter ${SALARY}
    salary: SalaryFilter
    AND: [Where!]
    _or: [Where!]
    not: Where
    manager: Where
  }
  enum Sort { NAME, SALARY ${SALARY}, MANAGER_SALARY ${SALARY} }
  input Paging { limit: Int }
  type Query {
    list(where: Where, manager: Where, sort: Sort, limit: Int, paging: Paging): [Employee!]
    slots(where: Where): [Employee] @canCan(scope: false)
    groups(where: Where): [[Employee]]
    one(id: Int, where: Where, manager: Where, sort: Sort): Employee
    must(id: Int, where: Where): Employee!
    paged(where: Where, sort: Sort, first: Int): Page
    finished(where: Where, sort: Sort, first: Int): Page
    count(nearId: Int @canCan(loads: "Employee"), where: Where): Int
    near(nearId: Int @canCan(loads: "Employee"), salaryAbove: Int ${SALARY}, limit: Int): [Employee]
    tally(nearId: Int @canCan(loads: "Employee"), salaryAbove: Int ${SALARY}): Int
    nearest(nearId: Int @canCan(loads: "Employee"), salaryAbove: Int ${SALARY}): Employee
    payslip(workerId: Int @canCan(loads: "Employee"), withSalary: Boolean ${SALARY}): Int
    earns(workerId: Int @canCan(loads: "Employee"), salaryAbove: Int @canCan(action: "read", attribute: "salary")): Int
    byEmail(email: String! @canCan(action: "read", attribute: "email", loads: "Employee", by: "email")): Employee
    byLogin(email: String! @canCan(loads: "Employee", by: "email") @canCan(action: "read")): Employee
    byField(email: String! @canCan(action: "read")): Employee @canCan(loads: "Employee")
    byToken(email: String! @canCan(loads: "Employee", by: "email")): Employee
  }`;

export const ME = 3;

export const employee = defineAbility(({ can, cannot }) => {
  can('read', 'Employee');
  cannot('read', 'Employee', ['salary', 'email'], { id: { $ne: ME } });
});

/** Four employees, all managed by the first. */
export function directory(salaries, emails = ['a', 'b', 'me', 'd'], options = {}) {
  const staff = salaries.map((salary, index) => ({
    id: index + 1,
    name: `E${index + 1}`,
    salary,
    email: emails[index],
  }));
  for (const each of staff) each.manager = staff[0];
  const tests = {
    id: (row, id) => row.id === id,
    selfId: (row, id) => row.id === id,
    self: () => true,
    salaryAbove: (row, least) => row.salary > least,
    managerSalaryAbove: (row, least) => row.manager.salary > least,
    pay: (row, { gt }) => row.salary > gt,
    salary: (row, { gt }) => row.salary > gt,
    AND: (row, all) => all.every((where) => matches(row, where)),
    _or: (row, all) => all.some((where) => matches(row, where)),
    not: (row, where) => !matches(row, where),
    manager: (row, where) => matches(row.manager, where),
  };
  const matches = (row, where = {}) =>
    Object.entries(where).every(([name, value]) => tests[name](row, value));
  const order = {
    NAME: () => 0,
    SALARY: (row) => row.salary,
    MANAGER_SALARY: (row) => row.manager.salary,
  };
  const list = (
    _,
    { id, where, manager, salaryAbove = -1, sort = 'NAME', paging, limit = paging?.limit },
  ) =>
    staff
      .filter((row) => row.id === (id ?? row.id) && row.salary > salaryAbove)
      .filter((row) => matches(row, where) && matches(row.manager, manager))
      .sort((left, right) => order[sort](right) - order[sort](left))
      .slice(0, limit);
  const one = (_, args) => list(_, args)[0];
  const loaded = (_, args) => args.employee;
  const Query = {
    list,
    slots: list,
    paged: list,
    near: list,
    one,
    must: one,
    nearest: one,
    tally: (_, args) => list(_, args).length,
    payslip: () => 1,
    earns: () => 1,
    groups: (_, args) => list(_, args).map((row) => [row]),
    count: (_, args) => list(_, args).length,
    finished(_, args) {
      const all = list(_, args);
      const nodes = all.slice(0, args.first);
      const edges = nodes.map((node, index) => ({ node, cursor: `${index}` }));
      return {
        edges,
        nodes,
        totalCount: all.length,
        pageInfo: { hasNextPage: all.length > nodes.length },
      };
    },
    byEmail: loaded,
    byLogin: loaded,
    byField: loaded,
    byToken: loaded,
  };
  return guarded(
    sdl,
    { Query },
    {
      loaders: { Employee: (keys, _, { by }) => staff.filter((row) => keys.includes(row[by])) },
      keys: { 'Query.byField': ({ email }) => ({ email }) },
      ...options,
    },
  );
}
