/** What `JSON.stringify` writes and `JSON.parse` reads back unchanged. */
export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };
