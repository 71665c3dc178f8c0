import type { GraphQLResolveInfo, GraphQLSchema } from 'graphql';

/** What the guard knows of a schema that `visibleSchema` made. */
interface View {
  readonly whole: GraphQLSchema;
  /** The name of the field that a type has when it has no other. */
  readonly placeholder: string;
}

export function viewExtension(view: View): { readonly graphqlCanCanView: () => View } {
  return { graphqlCanCanView: () => view };
}

export function viewOf(schema: GraphQLSchema): View | undefined {
  const extensions: Partial<ReturnType<typeof viewExtension>> = schema.extensions;
  return extensions.graphqlCanCanView?.();
}

export const IS_HIDDEN = Symbol.for('graphql-cancan.isHidden');

/** A call that came through a view has the whole schema's `info`, and this besides. */
export interface ViewInfo extends GraphQLResolveInfo {
  readonly [IS_HIDDEN]?: (name: string) => boolean;
}

/** Whether a message with these names or coordinates would tell of something that the view hides. */
export function namesHidden(
  { [IS_HIDDEN]: isHidden }: ViewInfo,
  names: readonly string[],
): boolean {
  return !!isHidden && names.some(isHidden);
}
