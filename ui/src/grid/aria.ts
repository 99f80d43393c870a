/** The grid's positions as screen readers count them: from 1, with the header and the gutter. */

/** The `aria-rowindex` of the line with index 0. Row 1 is the header. */
export const FIRST_LINE_ARIA_INDEX = 2;

/** The `aria-colindex` of the column with index 0. Column 1 is the gutter. */
export const FIRST_COLUMN_ARIA_INDEX = 2;
