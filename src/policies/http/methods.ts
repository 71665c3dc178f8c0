import type { HandlerName } from './route-options.js';

export type Methods<Name extends HandlerName> = readonly (readonly [method: string, Name])[];

export const ON_COLLECTION: Methods<'list' | 'create'> = [
  ['GET', 'list'],
  ['HEAD', 'list'],
  ['POST', 'create'],
];

export const ON_RECORD: Methods<'show' | 'update' | 'destroy'> = [
  ['GET', 'show'],
  ['HEAD', 'show'],
  ['PUT', 'update'],
  ['PATCH', 'update'],
  ['DELETE', 'destroy'],
];

/** The name of the handler for a request, or the 405 that answers it. */
export function dispatch<Name extends HandlerName>(
  request: Request,
  methods: Methods<Name>,
  handlers: Partial<Record<Name, unknown>>,
): Name | Response {
  const served = methods.filter(([, name]) => handlers[name]);
  return (
    served.find(([method]) => method === request.method)?.[1] ??
    refusal(405, { allow: served.map(([method]) => method).join(', ') })
  );
}

const TEXTS = { 303: 'See Other', 403: 'Forbidden', 404: 'Not Found', 405: 'Method Not Allowed' };

/** A refusal depends on who asked, so no cache may keep it. */
export function refusal(
  status: keyof typeof TEXTS,
  headers: Readonly<Record<string, string>> = {},
): Response {
  return new Response(TEXTS[status], {
    status,
    headers: { ...headers, 'cache-control': 'no-store' },
  });
}
