// Generated from the Rust view-models. Do not edit.
import type * as mvvm from "@kartei/mvvm";
export type AppRoute = "Welcome" | 
/**  By its number among those opened since the start, so that a view cannot name any other file. */
{ Database: {
	number: number,
	page: DatabaseRoute,
} };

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

export type DatabaseRoute = 
/**  Leads on to the first table, if there is one. */
"Start" | { Table: {
	table: TableId,
} };

export type DialogContent<D> = Prompt | D;

/**  Either way, misfits follow the values that fit, and blanks come last. */
export type Direction = "ascending" | "descending";

export type FieldId = string;

export type FieldType = "text" | "integer" | "decimal" | "boolean" | "date" | "date-time";

/**  A route for a view to link to. */
export type Link<R> = {
	/**  To pass to the navigator's `go`. */
	route: R,
	/**  Whether the window is at this route's page, or within it. */
	isActive: boolean,
};

export type Movement = ({ to: Position }) & { cells?: never; columns?: never; rows?: never } | ({ rows: number }) & { cells?: never; columns?: never; to?: never } | ({ columns: number }) & { cells?: never; rows?: never; to?: never } | 
/**  Along the row and on into the next, or back. */
({ cells: number }) & { columns?: never; rows?: never; to?: never } | 
/**  Down, and back to where tabbing began. */
"nextRecord" | "firstRow" | "lastRow" | "firstColumn" | "lastColumn";

/**  The [`DialogSet`] of an app that has only alerts and confirmations. */
export type NoDialog = never;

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

export type Screen = Welcome | Workspace;

export type ShellPage = Screen;

export type ShownDialog<D> = {
	id: number,
	content: DialogContent<D>,
	canDismiss: boolean,
};

export type TableEntry = {
	id: TableId,
	name: string,
	link: Link<AppRoute>,
};

export type TableId = string;

export type Theme = "system" | "light" | "dark";

/**  A message that needs no answer. */
export type Toast = {
	id: number,
	tone: Tone,
	message: string,
	details: string[],
};

export type Tone = "info" | "warning" | "error";

export type WorkspacePage = NoTables | TablePage;

/** A window's dialogs. One that a shown dialog opens goes on top of it; any other waits its turn. */
export interface Dialogs extends mvvm.ViewModel<"Dialogs"> {
	/** The dialogs to draw, the top one last. */
	readonly stack: ShownDialog<NoDialog>[];
	/** Closes a dialog without a result, if it is the top one and allows that. */
	readonly dismiss: mvvm.Command<[id: number], null>;
}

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
	/** The rows are those of an earlier query. They take no edits: the user means the rows to come. */
	readonly isOutdated: boolean;
	readonly selection: RowRange | null;
	/** The cursor's cell, for the clipboard. */
	readonly copyCell: mvvm.Command<[], string>;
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

/** A window's history and pages. Its commands give whether they arrived, which a guard can prevent. The window's root holds the [`Vm`]. Pages get its [`Cx`], since the navigator holds them. */
export interface Navigator extends mvvm.ViewModel<"Navigator"> {
	/** Where the window is. */
	readonly route: AppRoute | null;
	/** Where the window is, as a URL. */
	readonly url: string | null;
	/** Goes to a route, unless the window is there already. */
	readonly go: mvvm.Command<[route: AppRoute], boolean>;
	/** Goes to a route, in place of the current entry of the history. */
	readonly replace: mvvm.Command<[route: AppRoute], boolean>;
	/** Goes to a URL. If it has no route, goes to the fallback and then fails with the reason. */
	readonly open: mvvm.Command<[url: string], boolean>;
	/** Goes one step back. */
	readonly back: mvvm.Command<[], boolean> & mvvm.Labelled<null>;
	/** Goes one step forward. */
	readonly forward: mvvm.Command<[], boolean> & mvvm.Labelled<null>;
	/** Builds the innermost page afresh. */
	readonly refresh: mvvm.Command<[], boolean>;
	/** The back button of a mouse or phone: dismisses the top dialog if there is one, or else goes back. */
	readonly systemBack: mvvm.Command<[], boolean>;
	/** Forgets every entry but the current one. */
	readonly clearHistory: mvvm.Command<[], null>;
	readonly leaveAll: mvvm.CommandStatus;
}

/** The page of a database that is still empty. */
export interface NoTables extends mvvm.ViewModel<"NoTables"> {
}

/** An alert or a confirmation, for which the app supplies one view. */
export interface Prompt extends mvvm.ViewModel<"Prompt"> {
	readonly title: string;
	readonly message: string;
	readonly acceptLabel: string;
	/** Null in an alert. */
	readonly cancelLabel: string | null;
	readonly isDestructive: boolean;
	readonly accept: mvvm.Command<[], null>;
	readonly cancel: mvvm.Command<[], null>;
}

/** The window: which page it shows, and how databases get opened in it. */
export interface Shell extends mvvm.ViewModel<"Shell"> {
	/** None while the first database is opening, so that the welcome page does not flash by. */
	readonly page: ShellPage | null;
	readonly navigator: Navigator;
	readonly dialogs: Dialogs;
	readonly toasts: Toasts;
	theme: Theme;
	/** What `load` is doing while it runs. */
	readonly activity: string;
	/** Whether files are being dragged over the window. */
	readonly isDropTarget: boolean;
	readonly newDatabase: mvvm.Command<[], null> & mvvm.Labelled<"file-plus">;
	readonly openDatabase: mvvm.Command<[], null> & mvvm.Labelled<"folder-open">;
	readonly openRecent: mvvm.Command<[index: number], null>;
	/** Imports into the open database, or else into a new one. */
	readonly importFile: mvvm.Command<[], null> & mvvm.Labelled<"file-up">;
	readonly importSample: mvvm.Command<[], null> & mvvm.Labelled<"sprout">;
	/** Opens or imports files that were dropped on the window. */
	readonly openPaths: mvvm.CommandStatus;
	readonly closeDatabase: mvvm.Command<[], null> & mvvm.Labelled<"x">;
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
	/** Goes from ascending to descending to unsorted. With `add`, the other sort fields stay. */
	readonly toggleSort: mvvm.Command<[field: FieldId, add: boolean], null>;
	readonly clearSort: mvvm.Command<[], null>;
	readonly resizeColumn: mvvm.Command<[field: FieldId, width: number], null>;
	/** Adds a filter on the field that the cursor is in. */
	readonly addFilter: mvvm.Command<[], null>;
	readonly removeFilter: mvvm.Command<[index: number], null>;
	/** Drops the search and the filters. */
	readonly showAll: mvvm.Command<[], null>;
	readonly addRecord: mvvm.Command<[], null> & mvvm.Labelled<"plus">;
	readonly deleteRecords: mvvm.Command<[], null> & mvvm.Labelled<"trash">;
	/** Runs the query again. */
	readonly refresh: mvvm.CommandStatus;
	/** Runs the query again after it has failed. */
	readonly retry: mvvm.Command<[], null>;
	readonly saveViewSoon: mvvm.CommandStatus;
	readonly queryChanged: mvvm.CommandStatus;
}

/** A window's toasts: the latest three, each message once. */
export interface Toasts extends mvvm.ViewModel<"Toasts"> {
	readonly items: Toast[];
	readonly dismiss: mvvm.Command<[id: number], null>;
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
	readonly current: WorkspacePage | null;
	readonly tables: TableEntry[];
	readonly undo: mvvm.Command<[], null> & mvvm.Labelled<"undo">;
	readonly redo: mvvm.Command<[], null> & mvvm.Labelled<"redo">;
	readonly remember: mvvm.CommandStatus;
}
