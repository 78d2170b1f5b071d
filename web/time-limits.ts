// Gives every request of the page a time limit. Without one, a request to a stalled service, or on a connection that has
// silently died, would leave the page showing old data for minutes.

/**
 * The limits in seconds, on top of the time that a request asks the service to wait. Raising one lets such requests
 * succeed on a slower connection, and delays the notice that the service is not answering.
 */
const LIMITS = {
  /** For what costs the service little, such as the summary that a view follows. */
  quick: 6,
  /** For what may read all jobs of a session or a queue, or search for an optimum. */
  slow: 30,
  /** For what carries a whole job list. */
  transfer: 300,
};

function kindOf({ method, headers }: Request, { pathname, searchParams }: URL): keyof typeof LIMITS {
  if (/\/(batch|simulations|plans)$/.test(pathname) || headers.get('Accept') === 'text/csv')
    return 'transfer';
  const readsJobs = method === 'GET' && /\/(jobs|jobs\/\d+|schedule\.svg|result)$/.test(pathname);
  const isSlow =
    readsJobs || method === 'DELETE' || pathname.endsWith('/adversary') || searchParams.has('search');
  return isSlow ? 'slow' : 'quick';
}

/** When a quick request runs out of time, the slow reads that are under way are given up with it, and so repeated. */
let slowReads = new AbortController();

export async function fetchInTime(request: Request): Promise<Response> {
  const url = new URL(request.url);
  const kind = kindOf(request, url);
  const timeout = AbortSignal.timeout(
    Math.ceil(1000 * (LIMITS[kind] + Number(url.searchParams.get('wait')))),
  );
  const isSlowRead = kind === 'slow' && request.method === 'GET';
  const signal = AbortSignal.any([request.signal, timeout, ...(isSlowRead ? [slowReads.signal] : [])]);
  try {
    return await fetch(request, { signal });
  } catch (error) {
    if (kind === 'quick' && timeout.aborted) {
      slowReads.abort(error);
      slowReads = new AbortController();
    }
    throw error;
  }
}
