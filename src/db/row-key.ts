/**
 * Identifies a session or a queue within this replica, as in a cache. The owner is part of the key, so that one owner's
 * request never reaches what another owns.
 */
export const keyOf = ({ id, owner }: { id: string; owner: string }): string => id + owner;
