// Generated from the Rust view-models. Do not edit.
import type * as mvvm from "@kartei/mvvm";
export type Cell = string | boolean | { flagged: string };

export type Column = {
	id: FieldId,
	name: string,
	kind: FieldType,
	/**  What a value has to be, to explain a flagged one. */
	expects: string,
	width: number,
	sort: Direction | null,
	filtered: boolean,
};

export type Counts = {
	shown: number,
	total: number,
};

export type DatabaseLabel = {
	name: string,
	folder: string,
};

/**  Either way, misfits follow the values that fit, and blanks come last. */
export type Direction = "ascending" | "descending";

export type FieldId = string;

export type FieldType = "text" | "integer" | "decimal" | "boolean" | "date" | "date-time";

export type Movement = ({ to: Position }) & { cells?: never; columns?: never; rows?: never } | ({ rows: number }) & { cells?: never; columns?: never; to?: never } | ({ columns: number }) & { cells?: never; rows?: never; to?: never } | 
/**  Along the row and on into the next, or back. */
({ cells: number }) & { columns?: never; rows?: never; to?: never } | "firstRow" | "lastRow" | "firstColumn" | "lastColumn";

export type Notice = {
	id: number,
	tone: Tone,
	message: string,
	details: string[],
};

export type Operator = 
/**  Text has to be exactly the same; numbers and dates only the same in value. */
"equals" | "not-equals" | 
/**  Never true of a blank or a misfit, like the three that follow. */
"less" | "at-most" | "greater" | "at-least" | 
/**  Ignores case and accents. */
"contains" | "not-contains" | "blank" | "not-blank" | 
/**  The value does not fit its field. */
"flagged";

export type OperatorChoice = {
	value: Operator,
	label: string,
};

export type Page = Welcome | Workspace;

/**  A cell by its place in the grid, from 0. */
export type Position = {
	row: number,
	column: number,
};

export type Row = {
	id: RowId,
	cells: (Cell | null)[],
};

/**
 *  A record's number within its table in this file. Numbers rise in the order that records were
 *  added and are never reused.
 */
export type RowId = number;

/**  Rows from `first` to `last`. */
export type RowRange = {
	first: number,
	last: number,
};

export type TableEntry = {
	id: TableId,
	name: string,
	current: boolean,
};

export type TableId = string;

export type Theme = "system" | "light" | "dark";

export type Tone = "warning" | "error";

/** One condition in the filter editor. */
export interface FilterRow extends mvvm.ViewModel<"FilterRow"> {
	field: FieldId;
	operator: Operator;
	operand: string;
	readonly kind: FieldType;
	readonly operators: OperatorChoice[];
	readonly takesOperand: boolean;
	/** Why the row is being ignored, if it is filled in but cannot be applied. */
	readonly problem: string | null;
}

/** The records of a view, with a cursor on one cell and an editor for it. */
export interface Grid extends mvvm.ViewModel<"Grid"> {
	readonly rows: mvvm.VirtualList<Row>;
	readonly cursor: Position | null;
	/** Counts up whenever the cursor should be scrolled into sight. */
	readonly reveals: number;
	/** The text in the open editor. Setting it opens the editor; null closes it without saving. */
	draft: string | null;
	readonly selection: RowRange | null;
	/** Saves the draft and moves. With `extend`, the rows passed over are selected. */
	readonly moveCursor: mvvm.Command<[movement: Movement, extend: boolean], null>;
	readonly selectAll: mvvm.Command<[], null>;
	/** Opens the editor on the cell's text. */
	readonly beginEdit: mvvm.Command<[], null>;
	/** Saves the draft and closes the editor. */
	readonly commitEdit: mvvm.Command<[], null>;
	readonly clearCell: mvvm.Command<[], null>;
	readonly toggleCell: mvvm.Command<[], null>;
	/** Runs until the edit is on disk. */
	readonly save: mvvm.CommandStatus;
}

/** Errors and warnings. Each stays until it is dismissed. */
export interface Notices extends mvvm.ViewModel<"Notices"> {
	readonly items: Notice[];
	readonly dismiss: mvvm.Command<[id: number], null>;
}

/** The window: which page it shows, and how databases get opened in it. */
export interface Shell extends mvvm.ViewModel<"Shell"> {
	/** None while the first database is opening, so that the welcome page does not flash by. */
	readonly page: Page | null;
	readonly notices: Notices;
	theme: Theme;
	/** What `load` is doing while it runs. */
	readonly activity: string;
	/** Whether files are being dragged over the window. */
	readonly isDropTarget: boolean;
	readonly newDatabase: mvvm.Command<[], null>;
	readonly openDatabase: mvvm.Command<[], null>;
	readonly openRecent: mvvm.Command<[index: number], null>;
	/** Imports into the open database, or else into a new one. */
	readonly importFile: mvvm.Command<[], null>;
	readonly importSample: mvvm.Command<[], null>;
	/** Opens or imports files that were dropped on the window. */
	readonly openPaths: mvvm.CommandStatus;
	readonly closeDatabase: mvvm.Command<[], null>;
	/** Saves what is being typed and closes the database, which opens again at the next start. */
	readonly shutDown: mvvm.CommandStatus;
	/** Does the opening and importing that the other commands ask for. */
	readonly load: mvvm.CommandStatus;
}

/** One table: what is asked of it, and the grid that shows the answer. */
export interface TablePage extends mvvm.ViewModel<"TablePage"> {
	search: string;
	readonly filters: FilterRow[];
	readonly grid: Grid;
	/** None until the first answer. */
	readonly counts: Counts | null;
	readonly name: string;
	readonly columns: Column[];
	readonly activeFilters: number;
	/** How many records the user is being asked about deleting. */
	readonly pendingDeletion: number;
	/** Goes from ascending to descending to unsorted. With `add`, the other sort fields stay. */
	readonly toggleSort: mvvm.Command<[field: FieldId, add: boolean], null>;
	readonly clearSort: mvvm.Command<[], null>;
	readonly resizeColumn: mvvm.Command<[field: FieldId, width: number], null>;
	/** Adds a filter on the field that the cursor is in. */
	readonly addFilter: mvvm.Command<[], null>;
	readonly removeFilter: mvvm.Command<[index: number], null>;
	/** Drops the search and the filters. */
	readonly showAll: mvvm.Command<[], null>;
	readonly addRecord: mvvm.Command<[], null>;
	/** Asks whether to delete the selected records. */
	readonly deleteRecords: mvvm.Command<[], null>;
	readonly confirmDeletion: mvvm.Command<[], null>;
	readonly cancelDeletion: mvvm.Command<[], null>;
	/** Runs the query again. */
	readonly refresh: mvvm.CommandStatus;
	/** Runs the query again after it has failed. */
	readonly retry: mvvm.Command<[], null>;
	readonly filtersChanged: mvvm.CommandStatus;
	readonly saveViewSoon: mvvm.CommandStatus;
	readonly saveViewNow: mvvm.CommandStatus;
}

/** The page shown while no database is open. */
export interface Welcome extends mvvm.ViewModel<"Welcome"> {
	readonly recent: DatabaseLabel[];
	/** Takes a database off the recent list. Its file stays. */
	readonly forget: mvvm.Command<[index: number], null>;
}

/** An open database: its tables, and the one that is shown. */
export interface Workspace extends mvvm.ViewModel<"Workspace"> {
	readonly label: DatabaseLabel;
	readonly current: TablePage | null;
	readonly tables: TableEntry[];
	readonly showTable: mvvm.Command<[id: TableId], null>;
	readonly remember: mvvm.CommandStatus;
}
