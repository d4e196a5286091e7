/** The most groups, and the most places, whose numbers can be typed in. */
export const MAX_TABLE_SIDE = 8;
export const MAX_TOWN_SIDE = 2000;
/** The most rows in a list of routes or groups. */
export const ROWS_LISTED = 10;
