// Lets Swagger UI's examples work as they are. Each path has the same example id, which is replaced with the id of
// the session, queue or worker that the user created last. The ids are kept in sessionStorage, to survive a reload.
//
// Both functions run in the browser. Swagger UI gets their source text, so they can use nothing from outside.

interface PageRequest {
  url: string;
}

interface PageResponse {
  status: number;
  url: string;
  body?: { id?: string };
}

/** The browser's storage. Each id is stored under the URL of its collection, such as …/v1/sessions. */
declare const sessionStorage: {
  getItem: (key: string) => string | null;
  setItem: (key: string, value: string) => void;
};

/**
 * Replaces each example id in a request's URL. If the user has created nothing yet, the example id stays, and the
 * service's 404 says what to do.
 */
export function substituteLatestIds(request: PageRequest): PageRequest {
  const exampleId = '00000000-0000-7000-8000-000000000000';
  request.url = request.url
    .split(`/${exampleId}`)
    .reduce((collection, rest) => `${collection}/${sessionStorage.getItem(collection) ?? exampleId}${rest}`);
  return request;
}

/** Stores the id from a response that created a session, a queue or a worker. */
export function rememberCreatedId(response: PageResponse): PageResponse {
  const collection = response.url.split('?')[0]!;
  const id = response.status < 300 && /\/(sessions|queues|workers)$/.test(collection) && response.body?.id;
  if (id) sessionStorage.setItem(collection, id);
  return response;
}
