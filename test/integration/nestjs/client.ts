/** The response, with each error as its code, or else its message, and its path. */
export const client =
  (url) =>
  async (query, user?, { path = '/graphql', variables } = {}) => {
    const response = await fetch(url + path, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...(user && { authorization: String(user) }) },
      body: JSON.stringify({ query, variables }),
    });
    return brief(await response.json());
  };

export function brief({ data, errors }) {
  const named = errors?.map(({ extensions, message, path }) => {
    const isCoded = extensions?.code && extensions.code !== 'INTERNAL_SERVER_ERROR';
    return `${isCoded ? extensions.code : message} at ${path?.join('.')}`;
  });
  return named ? { data, errors: named } : { data };
}

export const forbidden = (path) => ({ data: null, errors: [`FORBIDDEN at ${path}`] });
