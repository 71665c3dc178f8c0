/**
 * The definitions of `@canCan` and `@canCanHint`. List them before your own SDL.
 *
 * @example
 * makeExecutableSchema({ typeDefs: [canCanTypeDefs, typeDefs], resolvers });
 */
export const canCanTypeDefs: string = `"Guards this element with the request's ability."
directive @canCan(
  "The action to check. null marks the element as public."
  action: String
  "The attribute to check, in place of the element's own name. Alone on an input, the property that it sets."
  attribute: String
  "The subject to check, in place of the type's name."
  subject: String
  "false keeps a denied item's position in a list."
  scope: Boolean
  "Fetches this subject by the key in the argument, or on a field by the keys option, and checks it."
  loads: String
  "Checks this subject as it would be after the write."
  builds: String
  "true creates the record where builds has no key, or one that names no record."
  orCreate: Boolean
  "The property that loads matches keys on. The default is id."
  by: String
  "The argument in which the resolver gets the loaded or built record."
  as: String
  "true says that the resolver checks each record itself."
  manual: Boolean
) repeatable on OBJECT | INTERFACE | UNION | FIELD_DEFINITION | ARGUMENT_DEFINITION | INPUT_OBJECT | INPUT_FIELD_DEFINITION | ENUM_VALUE

"Resolves this Boolean field to whether the ability permits the action. It guards nothing."
directive @canCanHint(action: String!, attribute: String, subject: String) on FIELD_DEFINITION
`;
