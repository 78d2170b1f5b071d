/** The oldest major version of Postgres that Lastcall works with. */
export const MIN_MAJOR = 15;
