// Generated from the Rust view-models. Do not edit.
import type * as mvvm from "@kartei/mvvm";
/**  Blanks never count, and misfits only towards `Count`. */
export type Aggregate = "count" | "sum" | 
/**  Has up to two more decimal places than the values have. */
"average" | "minimum" | "maximum";

export type AppDialog = NameDialog | UnsavedDialog | FieldDialog | ImportDialog | ExportDialog | SettingsPage | BackupsDialog | Palette | FieldSummary | ConnectDialog | ConflictsDialog | SourceDialog;

/**  A page of a window. */
export type AppRoute = "Welcome" | 
/**
 *  `number` counts the databases that have been opened since the start. A route holds no path,
 *  so that a view cannot name any other file.
 */
{ Database: {
	number: number,
	page: DatabaseRoute,
} };

/**  One linking record, with the route that opens its form. */
export type Backlink = {
	title: string,
	subtitle: string,
	route: AppRoute,
};

export type BackupEntry = {
	name: string,
	time: string,
	size: string,
};

/**  What the view draws in a cell. The view distinguishes the variants by their JSON keys. */
export type Cell = string | boolean | ({ choices: Chip[] }) & { flagged?: never; image?: never; link?: never; name?: never; number?: never; problem?: never; share?: never; unsaved?: never } | ({ link: string }) & { choices?: never; flagged?: never; image?: never; name?: never; number?: never; problem?: never; share?: never; unsaved?: never } | ({ image: ImageId; name: string }) & { choices?: never; flagged?: never; link?: never; number?: never; problem?: never; share?: never; unsaved?: never } | 
/**  `share` is the bar's length, in percent. */
({ number: string; share: number }) & { choices?: never; flagged?: never; image?: never; link?: never; name?: never; problem?: never; unsaved?: never } | 
/**  A stored value that does not fit its field, or breaks a rule. */
({ flagged: string; problem: string }) & { choices?: never; image?: never; link?: never; name?: never; number?: never; share?: never; unsaved?: never } | 
/**  What was typed into the cell and refused. */
({ unsaved: string; problem: string }) & { choices?: never; flagged?: never; image?: never; link?: never; name?: never; number?: never; share?: never };

/**  The selected cells, from the top left to the bottom right. */
export type CellRange = {
	first: Position,
	last: Position,
	/**  Whether whole lines were selected, by their line numbers or with "select all". */
	isWholeLines: boolean,
};

export type Chip = {
	name: string,
	colour: Colour,
};

export type Colour = "blue" | "green" | "yellow" | "red" | "purple" | "teal" | "orange" | "pink" | "grey";

export type Column = {
	id: FieldId,
	name: string,
	kind: FieldType,
	/**  The currency sign of the column's numbers. */
	unit: string | null,
	width: number,
	sort: Direction | null,
	/**  The column's position among the sort keys, from 1. Null unless there are several keys. */
	sortRank: number | null,
	isFiltered: boolean,
	isGrouped: boolean,
	isReadOnly: boolean,
	/**  The kinds of total that the column can have. */
	aggregates: Aggregate[],
	/**  The kind of total that the column has. */
	aggregate: Aggregate | null,
	/**  The total's value. It is empty if the column has no total. */
	total: string,
};

export type ConflictEntry = {
	id: ConflictId,
	/**  The table, record and field. */
	title: string,
	cause: string,
	kept: ConflictSide,
	other: ConflictSide,
	/**  The label of the button that applies the other side. Null if that is no longer possible. */
	alternative: string | null,
	hasRecord: boolean,
};

export type ConflictId = string;

export type ConflictSide = {
	pieces: Piece[],
	/**  Whether this side was entered on this device. */
	isOwn: boolean,
};

/**  How many records match, and how many the table has. */
export type Counts = {
	shown: number,
	total: number,
};

export type DatabaseLabel = {
	name: string,
	folder: string,
};

/**  A page within a database. */
export type DatabaseRoute = 
/**  Redirects to the first table, if the database has a table. */
"Start" | 
/**  A table. If there is a `record`, its form is open beside the table. */
({ Table: {
	table: TableId,
	record: RecordId | null,
} }) & { Record?: never; View?: never } | 
/**  One of a table's saved views. */
({ View: {
	table: TableId,
	view: ViewId,
} }) & { Record?: never; Table?: never } | 
/**  A record's form without its table, for a window of its own. */
({ Record: {
	table: TableId,
	record: RecordId,
} }) & { Table?: never; View?: never };

export type DateOrder = "dmy" | "mdy" | 
/**
 *  For years of two digits, as in `24/03/25`. A date that starts with a year of four digits is
 *  recognised whatever the order.
 */
"ymd";

export type DateStyle = 
/**  `2024-12-31` */
"iso" | 
/**  `31/12/2024` */
"day-first" | 
/**  `31.12.2024` */
"dotted" | 
/**  `12/31/2024` */
"month-first";

export type DecimalMark = 
/**  `1,234.50` */
"point" | 
/**  `1.234,50` */
"comma";

export type Density = "compact" | "regular" | "roomy";

/**  One field's name and value. */
export type Detail = {
	name: string,
	kind: FieldType,
	cell: Cell | null,
};

/**  All fields of one record, hidden ones too, to be shown below its line. */
export type Details = {
	line: number,
	items: Detail[],
};

export type DialogContent<D> = Prompt | D;

/**  In both directions, misfits follow the values that fit, and blanks come last. */
export type Direction = "ascending" | "descending";

export type ExportFormat = "xlsx" | "csv" | "tsv" | "json" | "jsonl" | "xml";

/**  A field's entry in the panels for fields, filters and sorting. */
export type FieldEntry = {
	id: FieldId,
	name: string,
	kind: FieldType,
	isHidden: boolean,
};

export type FieldId = string;

export type FieldType = "text" | "long-text" | "integer" | "decimal" | "boolean" | "date" | "date-time" | "choice" | "multiple-choice" | "email" | "url" | "image" | "link";

/**  A field's value before and after a write. */
export type HistoryChange = {
	field: string,
	before: string,
	after: string,
};

/**  One write to a record. */
export type HistoryEntry = {
	time: string,
	/**  What happened and by whom, such as "Changed on another device". */
	action: string,
	changes: HistoryChange[],
};

export type ImageId = string;

/**  One column of the preview, as it would be imported. */
export type ImportColumn = {
	name: string,
	kind: FieldType,
	/**
	 *  The name of the existing field that the column goes into, if any. The column then has that
	 *  field's type.
	 */
	field: string | null,
	/**  For a link column, the index of its target in the dialog's keys. */
	key: number | null,
	isLeftOut: boolean,
	/**  The cells of the first records. A blank cell is null. */
	cells: (Cell | null)[],
};

/**  An ambiguity in the file. `answers` are the choices, and `answer` is the current one. */
export type ImportQuestion = 
/**  The order of a column's dates. The answer null keeps them as text. */
{ about: "dates"; question: string; column: string; answer: DateOrder | null; answers: (Item<DateOrder | null>)[] } | 
/**  The decimal mark of a column's numbers. */
{ about: "numbers"; question: string; column: string; answer: DecimalMark; answers: Item<DecimalMark>[] } | 
/**  Whether null words, such as `NULL`, are stored as blanks in these columns. */
{ about: "blanks"; question: string; columns: string[]; answer: boolean; answers: Item<boolean>[] } | 
/**  A question about the table's structure. The answer turns `switch` on or off. */
{ about: "structure"; question: string; switch: Switch; answer: boolean; answers: Item<boolean>[] };

/**  An entry of a drop-down list. */
export type Item<V> = {
	value: V,
	label: string,
};

/**  How many of a query's conditions a record has to meet. */
export type Join = "all" | "any";

export type Layout = "grid" | "list" | "gallery";

/**  The view-model of the layout that a page shows. The view picks its component by the type. */
export type LayoutModel = Grid | List | Gallery;

export type Line = { kind: "record"; id: RowId; 
/**  The record's position in the whole result, from 1. */
number: number; cells: (Cell | null)[]; syncStatus: RecordSyncStatus | null; 
/**  Whether the table's source has stopped listing the record. */
isGone: boolean } | 
/**  The header of a group. `totals` has a text, perhaps empty, for each column. */
{ kind: "group"; value: Cell | null; count: number; isCollapsed: boolean; totals: string[] };

/**  A route for a view to link to. */
export type Link<R> = {
	/**  The route to pass to the navigator's `go`. */
	route: R,
	/**  Whether the window is at this route's page, or within it. */
	isActive: boolean,
};

/**  A command, as menus, bars and the palette show it. */
export type MenuItem = {
	id: string,
	label: string,
	icon: string | null,
	shortcut: string | null,
	isEnabled: boolean,
	/**
	 *  Whether the shortcut means the same wherever the focus is. Ctrl+Z is not global, for
	 *  example, because a text box has an undo of its own.
	 */
	isGlobal: boolean,
	/**  Whether the command bar above a table shows the item. */
	isOnBar: boolean,
	/**  Whether a selection's context menu and bar show the item. */
	isForSelection: boolean,
};

export type Movement = ({ to: Position }) & { cells?: never; columns?: never; rows?: never } | ({ rows: number }) & { cells?: never; columns?: never; to?: never } | ({ columns: number }) & { cells?: never; rows?: never; to?: never } | 
/**  Moves along the line and wraps to the next line, as Tab does. A negative number moves back. */
({ cells: number }) & { columns?: never; rows?: never; to?: never } | 
/**  Moves down, and back to the column in which tabbing began, as Enter does. */
"nextRecord" | "firstRow" | "lastRow" | "firstColumn" | "lastColumn";

export type NumberStyle = 
/**  `1234.50` */
"plain" | 
/**  `1,234.50` */
"point" | 
/**  `1.234,50` */
"comma" | 
/**  `1 234,50` */
"spaced-comma";

export type Operator = 
/**  Text has to be exactly the same; numbers and dates only the same in value. */
"equals" | "not-equals" | 
/**  Never true of a blank or a misfit. The same goes for `AtMost`, `Greater` and `AtLeast`. */
"less" | "at-most" | "greater" | "at-least" | 
/**  Ignores case and accents. */
"contains" | "not-contains" | 
/**  The list contains the operand, as in a multiple choice. */
"has" | "has-not" | "blank" | "not-blank" | 
/**  The value does not fit its field, or breaks one of the field's rules. */
"flagged";

/**  A move within a [`PagedList`]. One command with this parameter serves all buttons of a pager. */
export type PageTurn = 
/**  To the first page. */
"first" | 
/**  One page back. */
"previous" | 
/**  One page forward. */
"next" | 
/**  To the last page. */
"last" | 
/**  To this page, or the nearest that exists. */
({ to: number }) & { size?: never } | 
/**  To another page size. The new page is the one that has the current page's first item. */
({ size: number }) & { to?: never };

/**  A list shown one page at a time. Pages count from 1; an empty list is page 0 of 0. */
export type PagedList<T> = {
	items: T[],
	page: number,
	pageCount: number,
	pageSize: number,
};

/**  The page that is shown, counted from 1, and how many pages there are. */
export type Pager = {
	page: number,
	pages: number,
};

export type PaletteEntry = {
	label: string,
	icon: string | null,
	shortcut: string | null,
};

/**  A run of words that are all marked, or all unmarked. */
export type Piece = {
	text: string,
	/**  Whether the other text lacks these words. */
	isMarked: boolean,
};

/**  A cell by its line and column in the grid, from 0. */
export type Position = {
	row: number,
	column: number,
};

export type RecordId = string;

/**  Why a record has a sync mark. A record with no pending change or open conflict has no status. */
export type RecordSyncStatus = "pending" | "conflict";

/**
 *  A record's number within its table in this file. Numbers rise in the order that records were
 *  added and are never reused.
 */
export type RowId = number;

export type SampleColumn = {
	name: string,
	kind: FieldType,
	cells: string[],
};

export type Screen = Welcome | Workspace;

/**  An entry of the list of tables that are imported together. */
export type SheetTab = {
	name: string,
	isIncluded: boolean,
	/**  The number of records. Null until the sheet has been read. */
	records: number | null,
	hasProblem: boolean,
	hasQuestions: boolean,
};

export type ShellPage = Screen;

export type ShownDialog<D> = {
	id: number,
	content: DialogContent<D>,
	canDismiss: boolean,
};

/**  One of the two sides of a conflict. */
export type Side = "kept" | "other";

/**  How the secret is sent to the source. */
export type SignIn = "none" | "bearer" | "header";

export type SortKey = {
	field: FieldId,
	direction: Direction,
};

export type SourceSample = {
	headline: string,
	remarks: string[],
	isStream: boolean,
	columns: SampleColumn[],
};

/**  What the bar shows. */
export type SourceSummary = {
	host: string,
	state: string,
	/**  An error that needs the user's attention. */
	problem: string | null,
	warnings: string[],
	progress: number | null,
	paused: boolean,
};

export type Suggestion = {
	label: string,
	detail: string,
	colour: Colour | null,
	isChosen: boolean,
};

export type SummaryBar = {
	label: string,
	count: number,
	/**  The bar's length, in percent of the longest. */
	share: number,
	isValue: boolean,
};

/**
 *  A yes-or-no setting that is shown only if the file is ambiguous about it. Each variant sets the
 *  `ImportOptions` field of the same name.
 */
export type Switch = "skipsUnits" | "skipsTotals" | "hasRowNames" | "hasBackslashEscapes" | "isByColumns";

/**  Decides the icon and its colour. */
export type SyncMood = "synced" | "busy" | "offline" | "attention";

export type SyncSummary = {
	mood: SyncMood,
	label: string,
	/**  Where the database syncs. */
	remote: string,
	details: string[],
	progress: number | null,
};

export type TabEntry = {
	name: string,
	/**  The layout of a saved view. It is null for a table. */
	layout: Layout | null,
	link: Link<AppRoute>,
};

export type TableEntry = {
	id: TableId,
	name: string,
	link: Link<AppRoute>,
	views: ViewEntry[],
	/**  Whether this is a live table. */
	live: boolean,
};

export type TableId = string;

export type Template = "shop" | "contacts" | "collection";

/**  A template, as the welcome page offers it. */
export type TemplateEntry = {
	template: Template,
	name: string,
	description: string,
};

/**  An action that has a meaning of its own in a text box. */
export type TextCommand = "undo" | "redo" | "cut" | "copy" | "paste" | "clear";

export type TextRequest = {
	/**  A sequence number, so that the view notices when the same command comes twice. */
	number: number,
	command: TextCommand,
	/**  The text to paste. It is empty for other commands. */
	text: string,
};

export type Theme = "system" | "light" | "dark";

export type Tile = {
	/**  The record's cell in each field that is shown. */
	cells: (Cell | null)[],
	syncStatus: RecordSyncStatus | null,
};

export type TileMovement = ({ to: number }) & { by?: never } | ({ by: number }) & { to?: never } | "first" | "last";

/**  The parts of a tile, each as an index into the tile's cells. */
export type TilePlan = {
	title: number,
	image: number | null,
	details: number[],
};

/**  The selected tiles, with both ends included. */
export type TileRange = {
	first: number,
	last: number,
};

export type Tip = {
	id: string,
	title: string,
	text: string,
	shortcut: string | null,
};

/**  A message that needs no answer. */
export type Toast = {
	id: number,
	tone: Tone,
	message: string,
	details: string[],
};

export type Tone = "info" | "warning" | "error";

/**  A value that was typed into a cell, and refused. */
export type UnsavedValue = {
	/**  The value as it is shown. */
	text: string,
	/**  Names the cell for the user: the field's name, and the record's title if it has one. */
	place: string,
	reason: string,
	/**  Whether the cell was changed elsewhere, so that saving again would replace that change. */
	isConflict: boolean,
};

export type ViewEntry = {
	id: ViewId,
	name: string,
	layout: Layout,
	link: Link<AppRoute>,
};

export type ViewId = string;

/**  The page that a workspace shows. */
export type WorkspacePage = NoTables | TablePage | RecordPage;

/** The list of a window's actions. */
export interface Actions extends mvvm.ViewModel<"Actions"> {
	readonly textBox: TextBox;
	/** The sections of all menus, one after another. */
	readonly sections: MenuItem[][];
	/** Runs the action with this id, if it is enabled. */
	readonly run: mvvm.Command<[id: string], null>;
	/** Runs an action that was chosen in the menu bar. While a text box has the focus, Undo and the clipboard's actions go to that text box instead. */
	readonly runFromMenu: mvvm.CommandStatus;
	readonly palette: mvvm.Command<[], null> & mvvm.Labelled<"command">;
}

/** How Kartei looks. A change is saved at once, and applies to every window. */
export interface Appearance extends mvvm.ViewModel<"Appearance"> {
	theme: Theme;
	density: Density;
	dates: DateStyle;
	numbers: NumberStyle;
	/** The thousands separator for the counts that the views format themselves. */
	readonly countSeparator: string;
}

/** How the user wants to see a table: its [`View`], and the commands that change the view. */
export interface Arrangement extends mvvm.ViewModel<"Arrangement"> {
	readonly filter: FilterBuilder;
	readonly fields: FieldEntry[];
	readonly layout: Layout;
	readonly sort: SortKey[];
	readonly group: SortKey | null;
	/** Whether the first column stays in place while the grid scrolls sideways. */
	readonly isFrozen: boolean;
	readonly pageSize: number | null;
	readonly setLayout: mvvm.Command<[layout: Layout], null>;
	/** Cycles a field through ascending, descending and unsorted. Unless `keep_other_keys` is set, the sort keys of all other fields are removed. */
	readonly toggleSort: mvvm.Command<[field: FieldId, keepOtherKeys: boolean], null>;
	/** Appends an ascending sort key for the first field that has no sort key yet. */
	readonly addSort: mvvm.Command<[], null>;
	/** Replaces the sort key at `index`, or removes it if `key` is null. Any other sort key for the same field is removed. */
	readonly setSort: mvvm.Command<[index: number, key: SortKey | null], null>;
	readonly sortBy: mvvm.Command<[key: SortKey], null>;
	readonly setGroup: mvvm.Command<[key: SortKey | null], null>;
	/** Sets the field's total, or removes it if `aggregate` is null. */
	readonly setTotal: mvvm.Command<[field: FieldId, aggregate: Aggregate | null], null>;
	readonly setHidden: mvvm.Command<[field: FieldId, isHidden: boolean], null>;
	readonly resizeColumn: mvvm.Command<[field: FieldId, width: number], null>;
	readonly setFrozen: mvvm.Command<[isFrozen: boolean], null>;
	/** Sets the number of records on a page. Null turns paging off. */
	readonly setPageSize: mvvm.Command<[size: number | null], null>;
}

/** The records that link to a record through one field. */
export interface Backlinks extends mvvm.ViewModel<"Backlinks"> {
	/** The name of the table that has the link field. */
	readonly table: string;
	/** The name of the link field. */
	readonly field: string;
	readonly count: number;
	readonly records: PagedList<Backlink>;
	/** Goes to another page of the list. */
	readonly turn: mvvm.Command<[turn: PageTurn], null>;
}

/** Lists the backups of all databases, because a damaged database cannot be opened to get at its own backups. The result is the backup to restore. */
export interface BackupsDialog extends mvvm.ViewModel<"BackupsDialog"> {
	readonly entries: BackupEntry[];
	readonly folder: string;
	readonly backUp: mvvm.Command<[], null>;
	readonly restore: mvvm.Command<[index: number], null>;
	readonly close: mvvm.Command<[], null>;
}

/** Saves single cells in the background, and keeps the values that are refused. */
export interface CellSaver extends mvvm.ViewModel<"CellSaver"> {
	/** The refused values, the oldest first. The commands act on the oldest. */
	readonly unsaved: UnsavedValue[];
	readonly saveAgain: mvvm.Command<[], null>;
	readonly discard: mvvm.Command<[], null>;
	/** Writes the value. If the write is refused, adds the value to `unsaved`. */
	readonly save: mvvm.CommandStatus;
}

/** The choices of a field that is being defined. */
export interface ChoiceList extends mvvm.ViewModel<"ChoiceList"> {
	readonly rows: ChoiceRow[];
	readonly add: mvvm.Command<[], null>;
	readonly remove: mvvm.Command<[index: number], null>;
}

/** One choice that is being edited. */
export interface ChoiceRow extends mvvm.ViewModel<"ChoiceRow"> {
	name: string;
	colour: Colour;
}

/** Lists the open conflicts. Its result is the route to a record that the user wants to see. */
export interface ConflictsDialog extends mvvm.ViewModel<"ConflictsDialog"> {
	readonly entries: ConflictEntry[] | null;
	/** Says how many conflicts there are, if not all are listed. */
	readonly overflow: string | null;
	readonly resolve: mvvm.Command<[id: ConflictId, side: Side], null>;
	readonly keepAll: mvvm.Command<[], null>;
	readonly showRecord: mvvm.Command<[id: ConflictId], null>;
	readonly close: mvvm.Command<[], null>;
	readonly load: mvvm.CommandStatus;
}

/** The dialog closes once the server has accepted the token. Its result is the remote. */
export interface ConnectDialog extends mvvm.ViewModel<"ConnectDialog"> {
	server: string;
	remote: string;
	token: string;
	allowsPlainHttp: boolean;
	/** Tells the user whether the token will be kept in a keychain. */
	readonly tokenNote: string;
	/** Why the last attempt failed. */
	readonly failure: string | null;
	/** The error that each validated field is showing. */
	readonly errors: mvvm.Errors<"server" | "remote" | "token">;
	/** Whether any field is showing an error. */
	readonly hasErrors: boolean;
	/** Whether every rule holds, shown or not. */
	readonly isValid: boolean;
	/** Whether an async rule has yet to answer. */
	readonly isValidating: boolean;
	readonly title: string;
	readonly explanation: string;
	readonly acceptLabel: string;
	readonly asksForAddress: boolean;
	/** Whether traffic to the server would cross the network unencrypted. If so, the user has to allow plain http. */
	readonly isExposed: boolean;
	readonly accept: mvvm.Command<[], null>;
	readonly cancel: mvvm.Command<[], null>;
}

/** A window's dialogs. If a shown dialog opens another, the new dialog goes on top of it. Any other new dialog waits until the earlier dialogs have closed. */
export interface Dialogs extends mvvm.ViewModel<"Dialogs"> {
	/** The dialogs to draw, the top one last. */
	readonly stack: ShownDialog<AppDialog>[];
	/** Closes a dialog without a result, if it is the top one and allows that. */
	readonly dismiss: mvvm.Command<[id: number], null>;
}

/** Offers the drafts that were left behind, one after another. */
export interface DraftOffer extends mvvm.ViewModel<"DraftOffer"> {
	/** Says which record the draft is for. It is null if there is nothing to offer. */
	readonly message: string | null;
	/** Opens the draft in a form, for the user to check and save. */
	readonly restore: mvvm.Command<[], null>;
	readonly discard: mvvm.Command<[], null>;
}

/** The text that is being typed into the grid, and the cell that it is for. */
export interface Editor extends mvvm.ViewModel<"Editor"> {
	/** The text in the open editor. Setting it opens the editor; null closes it without saving. */
	draft: string | null;
	/** Validates the draft and suggests values. The input stays with its cell even if the lines move. */
	readonly input: FieldInput | null;
	/** Whether the editor is open, or typing would open it. */
	readonly takesText: boolean;
	/** Whether typing would add a record, because the user has moved past the last record. */
	readonly addsRecord: boolean;
	/** Why the draft cannot be saved. */
	readonly problem: string | null;
	/** Opens the editor on the cell's text. */
	readonly begin: mvvm.Command<[], null>;
	/** Ticks a checkbox, asks for an image, or else opens the editor. */
	readonly activate: mvvm.Command<[], null>;
	/** Saves the draft and closes the editor. */
	readonly commit: mvvm.Command<[], null>;
	/** Opens the cell's linked record or address, or saves its image as a file. */
	readonly openValue: mvvm.Command<[], null> & mvvm.Labelled<"arrow-up-right">;
	/** Picks the suggestion at `index`. This ends the edit, unless the field allows several choices. */
	readonly pick: mvvm.Command<[index: number], null>;
	/** Picks a day from the calendar. This ends the edit, unless the field also has a time of day. */
	readonly pickDay: mvvm.Command<[day: string], null>;
	readonly replaceImage: mvvm.CommandStatus;
	/** Copies the draft to the input, and opens the input first if necessary. */
	readonly passDraftOn: mvvm.CommandStatus;
}

/** Asks which records to export, and in what format. */
export interface ExportDialog extends mvvm.ViewModel<"ExportDialog"> {
	/** The index in `extents` of the records to export. */
	extent: number;
	format: ExportFormat;
	/** Whether to guard against CSV injection, by marking text that a spreadsheet would run as a formula as plain text. */
	guardsFormulas: boolean;
	readonly extents: Item<number>[];
	/** Whether `guards_formulas` applies. Only CSV and TSV need it, because the other formats record which cells are text. */
	readonly needsGuards: boolean;
	readonly accept: mvvm.Command<[], null>;
	readonly cancel: mvvm.Command<[], null>;
}

/** Asks where to save an export, and writes it. */
export interface Exporter extends mvvm.ViewModel<"Exporter"> {
	/** Asks for the file, and then starts `write`. The extension that the user types decides the format. */
	readonly chooseFile: mvvm.CommandStatus;
	readonly write: mvvm.CommandStatus;
}

/** Adds, changes, moves, deletes and summarises the fields of a table. */
export interface FieldCommands extends mvvm.ViewModel<"FieldCommands"> {
	readonly add: mvvm.Command<[], null> & mvvm.Labelled<"plus">;
	readonly edit: mvvm.Command<[field: FieldId], null>;
	/** Moves `field` to the position of the field `to`. */
	readonly place: mvvm.Command<[field: FieldId, to: FieldId], null>;
	readonly delete: mvvm.Command<[field: FieldId], null>;
	/** Shows a summary of the field's values. If the user picks a bar, filters the table by it. */
	readonly summarise: mvvm.Command<[field: FieldId], null>;
}

/** Adds or changes a field, and previews which values the change would flag. */
export interface FieldDialog extends mvvm.ViewModel<"FieldDialog"> {
	name: string;
	kind: FieldType;
	dateOrder: DateOrder | null;
	decimalMark: DecimalMark;
	isBar: boolean;
	default: string;
	readonly choices: ChoiceList;
	readonly link: LinkEditor;
	readonly rules: RulesEditor;
	readonly saving: Saving;
	/** The error that each validated field is showing. */
	readonly errors: mvvm.Errors<"name" | "default">;
	/** Whether any field is showing an error. */
	readonly hasErrors: boolean;
	/** Whether every rule holds, shown or not. */
	readonly isValid: boolean;
	/** Whether an async rule has yet to answer. */
	readonly isValidating: boolean;
	readonly isNew: boolean;
	readonly hasDefault: boolean;
	/** Why the choices cannot be saved. */
	readonly choicesError: string | null;
	/** Messages about the values that saving would flag. */
	readonly warnings: string[];
	/** The number of non-blank values in the field. Null until the preview has been computed. */
	readonly values: number | null;
	readonly save: mvvm.Command<[], null>;
	/** Closes the dialog. During a save, cancels the save instead and leaves the dialog open. */
	readonly cancel: mvvm.Command<[], null>;
	/** Adds a choice for each of the field's values that is not a choice yet. */
	readonly gatherChoices: mvvm.Command<[], null>;
	readonly definitionChanged: mvvm.CommandStatus;
	/** Finds out which stored values the edited definition would flag. */
	readonly tryOut: mvvm.CommandStatus;
}

/** The draft of one cell, in a form or in the grid's editor. */
export interface FieldInput extends mvvm.ViewModel<"FieldInput"> {
	text: string;
	/** The stored text of a link or image, including its id. It is used only while `text` still equals its label. */
	readonly reference: string | null;
	/** Null while no suggestions are being offered. */
	readonly suggestions: Suggestion[] | null;
	/** The index of the suggestion that `complete` picks. */
	readonly highlighted: number | null;
	/** Whether a tracked field has been changed. */
	readonly isDirty: boolean;
	/** The error that each validated field is showing. */
	readonly errors: mvvm.Errors<"text">;
	/** Whether any field is showing an error. */
	readonly hasErrors: boolean;
	/** Whether every rule holds, shown or not. */
	readonly isValid: boolean;
	/** Whether an async rule has yet to answer. */
	readonly isValidating: boolean;
	readonly label: string;
	readonly kind: FieldType;
	readonly isRequired: boolean;
	readonly isReadOnly: boolean;
	/** Why the stored value is flagged, for as long as it is unchanged. */
	readonly flag: string | null;
	/** The draft as a cell would show it. */
	readonly preview: Cell | null;
	/** The draft's date in ISO 8601, for a calendar. */
	readonly day: string | null;
	/** The placeholder text of a date input. */
	readonly dateHint: string;
	/** The value saved elsewhere that saving the draft would overwrite. The form cannot be saved until the user resolves the conflict. */
	readonly conflict: string | null;
	/** Resolves a conflict. Keeps the draft if `keep_mine` is set, and otherwise reverts to the value that was saved elsewhere. */
	readonly resolve: mvvm.Command<[keepMine: boolean], null>;
	/** Opens the suggestions, if the field has choices or is a link. */
	readonly suggest: mvvm.Command<[], null>;
	/** Moves the highlight down or up, wrapping at the ends. Opens the suggestions if they are closed. */
	readonly highlight: mvvm.Command<[by: number], null>;
	/** Picks the suggestion at `index`. The suggestions stay open if the field allows several choices. */
	readonly pick: mvvm.Command<[index: number], null>;
	/** Picks the highlighted suggestion, if there is one, and closes the suggestions. */
	readonly complete: mvvm.Command<[], null>;
	readonly dismiss: mvvm.Command<[], null>;
	/** Sets the date from a calendar, and keeps the time of day. */
	readonly pickDay: mvvm.Command<[day: string], null>;
	readonly chooseImage: mvvm.Command<[], null>;
	/** Opens the linked record or address, or saves the image as a file. */
	readonly open: mvvm.Command<[], null>;
	/** Suggests the records of the linked table that match the text. */
	readonly findRecords: mvvm.CommandStatus;
}

/** Shows a field's histogram or most frequent values. The dialog returns the filter conditions of the bar that the user picks. */
export interface FieldSummary extends mvvm.ViewModel<"FieldSummary"> {
	readonly name: string;
	readonly records: number;
	readonly distinct: number;
	readonly isHistogram: boolean;
	readonly bars: SummaryBar[];
	readonly pick: mvvm.Command<[index: number], null>;
	readonly close: mvvm.Command<[], null>;
}

/** Edits the search and the filters, which together decide which records are shown. */
export interface FilterBuilder extends mvvm.ViewModel<"FilterBuilder"> {
	search: string;
	readonly rows: FilterRow[];
	/** Whether a record has to match all conditions, or any of them. */
	join: Join;
	onlyFlagged: boolean;
	/** The number of active filters. `only_flagged` counts as one, and the search does not count. */
	readonly active: number;
	readonly add: mvvm.Command<[field: FieldId], null>;
	readonly remove: mvvm.Command<[index: number], null>;
	/** Clears the search and the filters. */
	readonly showAll: mvvm.Command<[], null>;
}

/** A field, an operator, and the value that the field is compared with. */
export interface FilterRow extends mvvm.ViewModel<"FilterRow"> {
	field: FieldId;
	operator: Operator;
	/** The value to compare with, in the notation of `reader`. */
	operand: string;
	readonly kind: FieldType;
	readonly operators: Item<Operator>[];
	readonly takesOperand: boolean;
	/** The placeholder text of the operand's text box. */
	readonly placeholder: string;
	/** The options of the operand's drop-down list. Null if the operand is free text. */
	readonly operands: Item<string>[] | null;
	/** Why the row is being ignored, if it is filled in but cannot be applied. */
	readonly problem: string | null;
}

/** The draft of one record. Nothing is written until the form is saved. */
export interface Form extends mvvm.ViewModel<"Form"> {
	/** One input for each field, in the table's order. */
	readonly inputs: FieldInput[];
	/** Whether the record has changes that are not synced yet, or a conflict. */
	readonly syncStatus: RecordSyncStatus | null;
	readonly title: string;
	readonly isNew: boolean;
	readonly isChanged: boolean;
	/** Passes the current text of all inputs to each input whose rules compare it with another field. */
	readonly shareDrafts: mvvm.CommandStatus;
}

/** Each record as a card, with as many cards in a row as fit. */
export interface Gallery extends mvvm.ViewModel<"Gallery"> {
	readonly tiles: Tiles;
	/** The columns that make up a card. */
	readonly card: TilePlan;
	/** The name of each column's field. A card uses the names to label its details. */
	readonly fieldNames: string[];
}

/** Shows the records as lines and columns, with a cursor on one cell. */
export interface Grid extends mvvm.ViewModel<"Grid"> {
	readonly lines: mvvm.VirtualList<Line>;
	readonly columns: Column[];
	readonly details: Details | null;
	readonly editor: Editor;
	readonly saver: CellSaver;
	/** Incremented to make the view scroll the cursor's cell into sight. */
	readonly scrollRequests: number;
	/** Incremented to make the view scroll to the cursor's line, but not sideways. Sorting by a column must not scroll that column out of sight. */
	readonly lineScrollRequests: number;
	readonly cursor: Position | null;
	readonly selection: CellRange | null;
	/** Null while all records are on one page. */
	readonly pager: Pager | null;
	/** Saves the draft and moves the cursor. With `extend`, extends the selection to the new cell. */
	readonly moveCursor: mvvm.Command<[movement: Movement, extend: boolean], null>;
	/** With `extend`, all lines from the selection's start to `line` are selected. */
	readonly selectLine: mvvm.Command<[line: number, extend: boolean], null>;
	readonly selectAll: mvvm.Command<[], null>;
	/** Collapses or expands a group, or shows or hides a record's details. */
	readonly toggleLine: mvvm.Command<[line: number], null>;
	readonly collapseAll: mvvm.Command<[], null>;
	readonly expandAll: mvvm.Command<[], null>;
	/** Goes to the first line of a page. Pages count from 1. */
	readonly turnTo: mvvm.Command<[page: number], null>;
	/** Opens the editor on the oldest value that could not be saved. */
	readonly editUnsaved: mvvm.Command<[], null>;
	/** Adds a blank record, and puts the cursor in it. If the cursor is already waiting for another record, this request is queued behind the keys typed so far. */
	readonly addRecord: mvvm.CommandStatus;
	/** Adds the blank record. The caller must have called `start_waiting`. */
	readonly addAwaitedRecord: mvvm.CommandStatus;
	/** Adds a record for the text that the user types after Tab or Enter has moved past the last record. */
	readonly addRecordPastEnd: mvvm.CommandStatus;
}

/** Shows what an import would do, and lets the user change that. */
export interface ImportDialog extends mvvm.ViewModel<"ImportDialog"> {
	/** The file's name. For several files, a count such as "3 files". */
	readonly file: string;
	readonly hasSeveralFiles: boolean;
	readonly settings: ImportSettings;
	readonly target: ImportTarget;
	/** The columns of the sheet that is shown. */
	readonly columns: ImportColumn[];
	/** The ambiguities in the shown sheet, as questions for the user. */
	readonly questions: ImportQuestion[];
	/** What else the user should know about the sheet that is shown. */
	readonly remarks: string[];
	/** Why a sheet cannot be imported with these settings. */
	readonly problem: string | null;
	/** Such as "4 tables, 3,153 records, 3 links". Null while anything is being read. */
	readonly summary: string | null;
	/** The number of records in the sheet that is shown. Null while that sheet is being read. */
	readonly records: number | null;
	/** A tab for each sheet. Empty unless all sheets are imported. */
	readonly tabs: SheetTab[];
	/** The possible link targets. Each item's value is an index into `keys`. */
	readonly keyItems: Item<number>[];
	/** Sets a column's type. If the column was left out, it is included again. */
	readonly setKind: mvvm.Command<[column: string, kind: FieldType], null>;
	readonly setLeftOut: mvvm.Command<[column: string, isLeftOut: boolean], null>;
	/** Makes a column a link. `key` is the value of one of the key items. */
	readonly setKey: mvvm.Command<[column: string, key: number], null>;
	/** Sets the order of a column's dates, where null keeps them as text. The answer also applies to the other ambiguous date columns that allow it and have no answer yet. */
	readonly setDateOrder: mvvm.Command<[column: string, order: DateOrder | null], null>;
	readonly setDecimalMark: mvvm.Command<[column: string, mark: DecimalMark], null>;
	/** Sets whether null words, such as `NULL`, are stored as blanks in these columns. */
	readonly setBlanks: mvvm.Command<[columns: string[], areBlank: boolean], null>;
	readonly setSwitch: mvvm.Command<[setting: Switch, isOn: boolean], null>;
	readonly setIncluded: mvvm.Command<[sheet: string, isIncluded: boolean], null>;
	readonly accept: mvvm.Command<[], null>;
	readonly takeOneAtATime: mvvm.Command<[], null>;
	readonly cancel: mvvm.Command<[], null>;
	/** Scans each needed sheet that has not been scanned with its current settings. */
	readonly scan: mvvm.CommandStatus;
}

/** The settings for reading the shown sheet. A null or empty setting is detected automatically. */
export interface ImportSettings extends mvvm.ViewModel<"ImportSettings"> {
	/** The sheet that is shown. Null for the only table of a file. */
	sheet: string | null;
	encoding: string | null;
	delimiter: number | null;
	firstLine: string;
	hasHeader: boolean;
	/** A comma-separated list of the texts that are read as blank, in every sheet. */
	nulls: string;
	/** The line on which the table was found to start. Null in a format that has no header. */
	readonly detectedFirstLine: number | null;
	/** The error that each validated field is showing. */
	readonly errors: mvvm.Errors<"firstLine">;
	/** Whether any field is showing an error. */
	readonly hasErrors: boolean;
	/** Whether every rule holds, shown or not. */
	readonly isValid: boolean;
	/** Whether an async rule has yet to answer. */
	readonly isValidating: boolean;
	/** What a sheet is called in a file of this kind. */
	readonly sheetLabel: string;
	/** The label of the checkbox that imports all sheets. */
	readonly allSheetsLabel: string;
	/** The name of the file's format, such as "JSON". */
	readonly format: string;
	/** The sheets to choose from. Empty unless there are several. */
	readonly sheets: (Item<string | null>)[];
	/** The encodings to choose from, starting with the detected one. Empty unless the file is text. */
	readonly encodings: (Item<string | null>)[];
	/** The delimiters to choose from, starting with the detected one. Empty unless the file is delimited text. */
	readonly delimiters: (Item<number | null>)[];
}

/** Where an import's records go. */
export interface ImportTarget extends mvvm.ViewModel<"ImportTarget"> {
	/** The existing table that the records are added to. Null for a new table. */
	table: TableId | null;
	/** The new table's name. */
	name: string;
	/** The field used to match imported rows to the existing records that they update. Null to add every row as a new record. */
	key: FieldId | null;
	/** Whether each sheet becomes a new table. */
	allSheets: boolean;
	/** The error that each validated field is showing. */
	readonly errors: mvvm.Errors<"name">;
	/** Whether any field is showing an error. */
	readonly hasErrors: boolean;
	/** Whether every rule holds, shown or not. */
	readonly isValid: boolean;
	/** Whether an async rule has yet to answer. */
	readonly isValidating: boolean;
	/** The choices for `table`. */
	readonly tables: (Item<TableId | null>)[];
	/** The choices for `key`. Only a field that the file has a column for can be the key. */
	readonly keys: (Item<FieldId | null>)[];
}

/** Edits the target table and key of a link field. */
export interface LinkEditor extends mvvm.ViewModel<"LinkEditor"> {
	table: TableId;
	key: FieldId;
	readonly tables: Item<TableId>[];
	/** The fields that can be the key. A link or an image is listed only if it is the key already. */
	readonly keys: Item<FieldId>[];
}

/** Each record as an entry in one column, with the form of the current record beside them. */
export interface List extends mvvm.ViewModel<"List"> {
	readonly tiles: Tiles;
	/** The columns that make up an entry. */
	readonly entry: TilePlan;
}

/** Asks for the name of a table or view. */
export interface NameDialog extends mvvm.ViewModel<"NameDialog"> {
	readonly title: string;
	readonly acceptLabel: string;
	name: string;
	/** The error that each validated field is showing. */
	readonly errors: mvvm.Errors<"name">;
	/** Whether any field is showing an error. */
	readonly hasErrors: boolean;
	/** Whether every rule holds, shown or not. */
	readonly isValid: boolean;
	/** Whether an async rule has yet to answer. */
	readonly isValidating: boolean;
	readonly accept: mvvm.Command<[], null>;
	readonly cancel: mvvm.Command<[], null>;
}

/** A window's history and pages. Each command that navigates returns true if the target page is shown, and false if, for example, the current page's guard has refused to leave. The window's root holds the navigator's [`Vm`]. Pages get only its [`Cx`], because the navigator holds the pages. */
export interface Navigator extends mvvm.ViewModel<"Navigator"> {
	/** The window's current route. */
	readonly route: AppRoute | null;
	/** The window's current route, as a URL. */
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
	/** Leaves all pages, if their guards agree, so that the window can close. */
	readonly leaveAll: mvvm.CommandStatus;
}

/** The page of a database that is still empty. */
export interface NoTables extends mvvm.ViewModel<"NoTables"> {
}

/** Finds a command, table or view by any words of its name. */
export interface Palette extends mvvm.ViewModel<"Palette"> {
	search: string;
	/** The index in `entries` of the entry that Enter picks. */
	readonly highlighted: number;
	/** The entries whose label contains every word of the search. Labels that start with the search come first. */
	readonly entries: PaletteEntry[];
	/** Moves the highlight down, or up if `by` is negative. It wraps around at both ends. */
	readonly highlight: mvvm.Command<[by: number], null>;
	/** Picks the entry at `index`, or the highlighted entry if `index` is null. */
	readonly pick: mvvm.Command<[index: number | null], null>;
}

/** An alert or a confirmation, for which the app supplies one view. */
export interface Prompt extends mvvm.ViewModel<"Prompt"> {
	readonly title: string;
	readonly message: string;
	readonly acceptLabel: string;
	/** Null in an alert, which has no button to cancel. */
	readonly cancelLabel: string | null;
	readonly isDestructive: boolean;
	readonly accept: mvvm.Command<[], null>;
	readonly cancel: mvvm.Command<[], null>;
}

/** Copies, pastes into and clears the grid's selected cells. */
export interface RangeCommands extends mvvm.ViewModel<"RangeCommands"> {
	readonly copy: mvvm.Command<[], null> & mvvm.Labelled<"copy">;
	readonly cut: mvvm.Command<[], null> & mvvm.Labelled<"scissors">;
	/** Pastes from a menu. A key press brings the clipboard's text along, and calls `paste`. */
	readonly pasteClipboard: mvvm.Command<[], null> & mvvm.Labelled<"clipboard">;
	/** Pastes at the selection's first cell, adding records past the last. One value fills the selection. */
	readonly paste: mvvm.Command<[text: string], null>;
	readonly clear: mvvm.Command<[], null> & mvvm.Labelled<"eraser">;
}

/** Adds records, and acts on the selected records, in any layout. */
export interface RecordCommands extends mvvm.ViewModel<"RecordCommands"> {
	/** In the grid, adds a blank line to type into. In other layouts, or while the record pane is shown, opens the form of a new record. */
	readonly add: mvvm.Command<[], null> & mvvm.Labelled<"plus">;
	/** Copies the selected records, and puts the cursor on the first copy. */
	readonly duplicate: mvvm.Command<[], null> & mvvm.Labelled<"copy-plus">;
	/** Deletes the selected records, after telling the user which links that would break. */
	readonly delete: mvvm.Command<[], null> & mvvm.Labelled<"trash">;
	/** Asks what to export, and sends the answer to the workspace's exporter. */
	readonly export: mvvm.Command<[], null> & mvvm.Labelled<"file-down">;
	readonly copyLink: mvvm.Command<[], null> & mvvm.Labelled<"link">;
	readonly openWindow: mvvm.Command<[], null> & mvvm.Labelled<"app-window">;
}

/** One record's form, in a window of its own. The window closes when the record is deleted. */
export interface RecordPage extends mvvm.ViewModel<"RecordPage"> {
	/** There is no form until the record has been read. */
	readonly form: Form | null;
	readonly related: Related | null;
	/** Whether the record has been deleted. The window then stays open only if it has unsaved changes. */
	readonly isDeleted: boolean;
	readonly save: mvvm.Command<[], null> & mvvm.Labelled<"save">;
	/** Discards the changes in the form. */
	readonly cancel: mvvm.Command<[], null>;
	readonly copyLink: mvvm.Command<[], null> & mvvm.Labelled<"link">;
	/** Reads the record, and shows it in the form. */
	readonly load: mvvm.CommandStatus;
}

/** The form beside the records. It follows the current record, but asks before it drops changes. */
export interface RecordPane extends mvvm.ViewModel<"RecordPane"> {
	/** Whether the user has opened the pane. */
	readonly isOpen: boolean;
	/** Whether the form is a fixed part of the layout, as it is in the list if there is room. */
	readonly isAlwaysShown: boolean;
	readonly form: Form | null;
	/** The backlinks and history of the form's record. Null for a new record. */
	readonly related: Related | null;
	readonly isShown: boolean;
	/** Shows the current record. */
	readonly open: mvvm.Command<[], null> & mvvm.Labelled<"panel-right">;
	readonly close: mvvm.Command<[], null> & mvvm.Labelled<"x">;
	readonly save: mvvm.Command<[], null> & mvvm.Labelled<"save">;
	/** Discards the changes in the form. For a new record, also closes the form. */
	readonly cancel: mvvm.Command<[], null>;
	/** Shows the form of a new record. */
	readonly beginNew: mvvm.CommandStatus;
	/** Shows a draft in its record's form, or as a new record if that record cannot be found. Returns false if the user wants to keep editing the current form instead. */
	readonly restore: mvvm.CommandStatus;
	/** Closes the pane when the layout changes, unless the form has unsaved changes. */
	readonly layoutChanged: mvvm.CommandStatus;
	/** Updates the form to the current record and the latest query result. The page runs this command when either has changed, and when a write may have changed the table's cells or sync marks. */
	readonly follow: mvvm.CommandStatus;
	/** Reads the form's record again. Unsaved changes stay. */
	readonly reloadForm: mvvm.CommandStatus;
	/** Asks whether to save any changes, and then shows the record that is current after the answer. If the user keeps editing, the cursor goes back to where it was. */
	readonly switchToCurrent: mvvm.CommandStatus;
}

/** A page's query result, its current record and its selected records. */
export interface RecordSelection extends mvvm.ViewModel<"RecordSelection"> {
	/** The record that the user is on. It may be missing from the result, because the query has not run again yet or the filter excludes it. */
	readonly current: RowId | null;
	/** How many records are selected. */
	readonly count: number;
	/** The field that the cursor is in. Null in a layout that selects whole records. */
	readonly currentField: FieldId | null;
	/** Whether the result is from an earlier query, or the page is being left. Edits are then disabled, because the user intends them for the records that are about to appear. */
	readonly isOutdated: boolean;
}

/** A record's backlinks and history. */
export interface Related extends mvvm.ViewModel<"Related"> {
	/** One list for each link field that targets the record's table. */
	readonly backlinks: Backlinks[];
	showsHistory: boolean;
	/** The writes to the record, with the latest first. They are read only while they are shown. */
	readonly history: HistoryEntry[];
	readonly loadBacklinks: mvvm.CommandStatus;
	readonly loadHistory: mvvm.CommandStatus;
}

/** The rules of a field that is being defined. */
export interface RulesEditor extends mvvm.ViewModel<"RulesEditor"> {
	required: boolean;
	unique: boolean;
	minLength: string;
	maxLength: string;
	min: string;
	max: string;
	pattern: string;
	operator: Operator;
	/** The field that `operator` compares this field with. Null if there is no comparison rule. */
	compared: FieldId | null;
	/** The error that each validated field is showing. */
	readonly errors: mvvm.Errors<"minLength" | "maxLength" | "min" | "max" | "pattern">;
	/** Whether any field is showing an error. */
	readonly hasErrors: boolean;
	/** Whether every rule holds, shown or not. */
	readonly isValid: boolean;
	/** Whether an async rule has yet to answer. */
	readonly isValidating: boolean;
	/** Whether the field's type can have a length and a pattern. */
	readonly isWritten: boolean;
	readonly hasRange: boolean;
	/** The placeholder text for the minimum and maximum. Null unless the field holds dates. */
	readonly dateHint: string | null;
	/** The operators for comparing the field with another field. */
	readonly operators: Item<Operator>[];
	/** The fields that this one can be compared with. */
	readonly comparable: Item<FieldId>[];
}

/** A database's running write. Every window shows it, because it blocks the edits of all windows. */
export interface Saving extends mvvm.ViewModel<"Saving"> {
	readonly isRunning: boolean;
	readonly progress: number | null;
	readonly cancel: mvvm.Command<[], null>;
}

/** The settings dialog. Its parts save each change at once, so the dialog has no result. */
export interface SettingsPage extends mvvm.ViewModel<"SettingsPage"> {
	readonly appearance: Appearance;
	readonly tips: Tips;
	readonly logFolder: string;
	readonly version: string;
	readonly close: mvvm.Command<[], null>;
}

/** A window: which page it shows, and how databases get opened in it. */
export interface Shell extends mvvm.ViewModel<"Shell"> {
	/** There is no page while the first database is opening, so that the welcome page does not flash by. */
	readonly page: ShellPage | null;
	readonly navigator: Navigator;
	readonly dialogs: Dialogs;
	readonly toasts: Toasts;
	readonly actions: Actions;
	readonly appearance: Appearance;
	readonly tips: Tips;
	readonly updates: Updates;
	/** What the `load` command is doing, such as "Importing fruit.csv". */
	readonly activity: string;
	/** Describes what would happen if the files being dragged over the window were dropped. */
	readonly dropHint: string | null;
	readonly title: string;
	readonly templates: TemplateEntry[];
	/** Whether the app handles the back gesture. If not, the system handles it and leaves the app. */
	readonly takesBackGesture: boolean;
	/** Adds a template to the open database, or else to a new one. */
	readonly useTemplate: mvvm.Command<[template: Template], null>;
	readonly newDatabase: mvvm.Command<[], null> & mvvm.Labelled<"file-plus">;
	readonly openDatabase: mvvm.Command<[], null> & mvvm.Labelled<"folder-open">;
	readonly openRecent: mvvm.Command<[index: number], null>;
	/** Imports into the open database, or else into a new one. */
	readonly importFile: mvvm.Command<[], null> & mvvm.Labelled<"file-up">;
	readonly join: mvvm.Command<[], null> & mvvm.Labelled<"cloud-download">;
	/** Adds a live table to the open database, or else to a new one. */
	readonly newLiveTable: mvvm.Command<[], null> & mvvm.Labelled<"rss">;
	readonly importSample: mvvm.Command<[], null> & mvvm.Labelled<"sprout">;
	readonly closeDatabase: mvvm.Command<[], null> & mvvm.Labelled<"x">;
	readonly showBackups: mvvm.Command<[], null> & mvvm.Labelled<"history">;
	readonly showSettings: mvvm.Command<[], null> & mvvm.Labelled<"settings">;
	readonly quit: mvvm.Command<[], null> & mvvm.Labelled<"power">;
	/** Handles a phone's back gesture. It closes a dialog, or else a form that covers its list, or else goes back. */
	readonly systemBack: mvvm.Command<[], null>;
	/** Runs open requests in order. The other commands call it through `request`. */
	readonly load: mvvm.CommandStatus;
	readonly receive: mvvm.CommandStatus;
}

/** The tables of a database with their saved views, and what can be done to them. */
export interface Sidebar extends mvvm.ViewModel<"Sidebar"> {
	readonly tables: TableEntry[];
	readonly newTable: mvvm.Command<[], null> & mvvm.Labelled<"plus">;
	readonly renameTable: mvvm.Command<[table: TableId], null>;
	readonly duplicateTable: mvvm.Command<[table: TableId], null>;
	readonly deleteTable: mvvm.Command<[table: TableId], null>;
	readonly renameView: mvvm.Command<[view: ViewId], null>;
	/** Deletes a saved view without asking, since a view holds no records. */
	readonly deleteView: mvvm.Command<[view: ViewId], null>;
}

/** The status of a table's source, and the commands for it. */
export interface SourceBar extends mvvm.ViewModel<"SourceBar"> {
	/** None for an ordinary table. */
	readonly summary: SourceSummary | null;
	readonly needsSecret: boolean;
	readonly refresh: mvvm.Command<[], null> & mvvm.Labelled<"refresh">;
	/** Cancels a refresh, or pauses a stream. */
	readonly stop: mvvm.Command<[], null>;
	/** Gives consent to contact the address on screen. If sync has changed the source's address in the meantime, no consent is given. */
	readonly allow: mvvm.Command<[], null>;
	readonly edit: mvvm.Command<[], null> & mvvm.Labelled<"settings">;
	readonly remove: mvvm.Command<[], null> & mvvm.Labelled<"unlink">;
}

/** Sets up a source, or changes one. The user must preview it before accepting. */
export interface SourceDialog extends mvvm.ViewModel<"SourceDialog"> {
	url: string;
	signIn: SignIn;
	/** The name of the header for [`SignIn::Header`]. */
	header: string;
	/** If this is blank, the secret already stored for the address is used. */
	secret: string;
	allowsPlainHttp: boolean;
	/** The path to the records within JSON. Left blank, it is guessed. */
	list: string;
	/** The path to the next page's address within JSON. Left blank, it is guessed. */
	next: string;
	name: string;
	/** The column used to match the source's rows to the table's records. */
	key: string;
	/** The time between refreshes. With 0, the table is refreshed only by hand. */
	minutes: number;
	/** A note on where the secret will be stored. */
	readonly secretNote: string;
	/** Why the last preview failed. */
	readonly failure: string | null;
	/** The error that each validated field is showing. */
	readonly errors: mvvm.Errors<"url" | "name">;
	/** Whether any field is showing an error. */
	readonly hasErrors: boolean;
	/** Whether every rule holds, shown or not. */
	readonly isValid: boolean;
	/** Whether an async rule has yet to answer. */
	readonly isValidating: boolean;
	readonly isNew: boolean;
	/** Whether the secret would be sent unencrypted over the network. If so, the user has to allow plain http. */
	readonly isExposed: boolean;
	/** None until the current inputs have been previewed. */
	readonly sample: SourceSample | null;
	readonly schedules: Item<number>[];
	readonly preview: mvvm.Command<[], null>;
	readonly accept: mvvm.Command<[], null>;
	readonly cancel: mvvm.Command<[], null>;
}

/** Watches a database's [`Syncer`], and counts what is pending or in conflict. */
export interface SyncStatus extends mvvm.ViewModel<"SyncStatus"> {
	/** None for a database that does not sync. */
	readonly summary: SyncSummary | null;
	/** Such as "2 conflicts". */
	readonly conflicts: string | null;
	readonly share: mvvm.Command<[], null> & mvvm.Labelled<"cloud-upload">;
	readonly enterToken: mvvm.Command<[], null> & mvvm.Labelled<"key">;
	readonly syncNow: mvvm.Command<[], null> & mvvm.Labelled<"refresh">;
	readonly adopt: mvvm.Command<[], null> & mvvm.Labelled<"cloud-upload">;
	readonly stop: mvvm.Command<[], null> & mvvm.Labelled<"cloud-off">;
	readonly showConflicts: mvvm.Command<[], null> & mvvm.Labelled<"merge">;
}

/** The tables and views that have been visited in a window, each with one tab. */
export interface TabStrip extends mvvm.ViewModel<"TabStrip"> {
	readonly entries: TabEntry[];
	/** Closes a tab. The current tab closes only once its page has been left, which the user may refuse because of unsaved changes. */
	readonly close: mvvm.Command<[index: number], null>;
	readonly closeCurrent: mvvm.Command<[], null> & mvvm.Labelled<"x">;
	readonly next: mvvm.Command<[], null> & mvvm.Labelled<null>;
	readonly previous: mvvm.Command<[], null> & mvvm.Labelled<null>;
}

/** One table or saved view. It runs the query that its arrangement asks for, and hands the result to the selection, from which the layout and the record pane draw it. */
export interface TablePage extends mvvm.ViewModel<"TablePage"> {
	readonly name: string;
	readonly arrangement: Arrangement;
	readonly viewSaver: ViewSaver;
	readonly selection: RecordSelection;
	/** The layout that is shown. */
	readonly layout: LayoutModel;
	/** The grid. It is empty while another layout is shown. */
	readonly grid: Grid;
	readonly saver: CellSaver;
	readonly pane: RecordPane;
	readonly fields: FieldCommands;
	readonly records: RecordCommands;
	readonly range: RangeCommands;
	readonly source: SourceBar;
	/** Null until the first query has run. */
	readonly counts: Counts | null;
	/** Whether the layout draws groups, so that the menus offer grouping. */
	readonly canGroup: boolean;
	/** Runs the query again. */
	readonly refresh: mvvm.Command<[], null>;
	/** Cancels a slow query, and reverts the view to the query whose records are shown. */
	readonly stop: mvvm.Command<[], null>;
	/** Passes the arrangement's view on to the layout, and runs the query if that is needed. */
	readonly applyView: mvvm.CommandStatus;
	readonly applyViewAfterTyping: mvvm.CommandStatus;
	readonly updatePane: mvvm.CommandStatus;
	readonly reloadLayout: mvvm.CommandStatus;
	readonly openRecord: mvvm.CommandStatus;
	/** Moves the cursor to the cells that an undo or redo has changed, unless it is already on one of them. */
	readonly reveal: mvvm.CommandStatus;
}

/** A proxy for whichever text box has the focus. */
export interface TextBox extends mvvm.ViewModel<"TextBox"> {
	/** Whether any text box has the focus. The view keeps this up to date. */
	hasFocus: boolean;
	/** The latest command for the view to apply to the text box. */
	readonly request: TextRequest | null;
	/** Puts the text that the view has cut or copied on the clipboard. */
	readonly copy: mvvm.Command<[text: string], null>;
	/** Asks the view to apply a command to the text box. */
	readonly apply: mvvm.CommandStatus;
}

/** One tile for each record of the result. How many tiles make a row is up to the view. */
export interface Tiles extends mvvm.ViewModel<"Tiles"> {
	readonly records: mvvm.VirtualList<Tile>;
	/** The tile that the keyboard acts on. Null if the current record has no tile. */
	readonly cursor: number | null;
	/** Incremented to make the view scroll the cursor into sight. */
	readonly scrollRequests: number;
	readonly selected: TileRange | null;
	/** Moves the cursor. With `extend`, extends the selection to the new tile. */
	readonly moveCursor: mvvm.Command<[movement: TileMovement, extend: boolean], null>;
	readonly selectAll: mvvm.Command<[], null>;
}

/** A few things that a new user would not guess. A dismissed tip is hidden in every window. */
export interface Tips extends mvvm.ViewModel<"Tips"> {
	/** The tips that have not been dismissed. The view shows the first of them. */
	readonly waiting: Tip[];
	/** Dismisses the tip that is shown. */
	readonly dismiss: mvvm.Command<[], null>;
	readonly dismissAll: mvvm.Command<[], null>;
	/** Brings back all tips that have been dismissed. */
	readonly restore: mvvm.Command<[], null>;
}

/** A window's toasts. Only the latest three are kept, and no message appears twice. */
export interface Toasts extends mvvm.ViewModel<"Toasts"> {
	readonly items: Toast[];
	readonly dismiss: mvvm.Command<[id: number], null>;
}

/** Asks whether to save or discard a form's changes. Dismissing the dialog means "keep editing". */
export interface UnsavedDialog extends mvvm.ViewModel<"UnsavedDialog"> {
	/** The title of the record. */
	readonly record: string;
	readonly save: mvvm.Command<[], null>;
	readonly discard: mvvm.Command<[], null>;
	readonly keepEditing: mvvm.Command<[], null>;
}

/** Offers a newer version, and installs it if the user agrees. */
export interface Updates extends mvvm.ViewModel<"Updates"> {
	/** The newer version that is available, if any. */
	readonly offer: string | null;
	/** Checks once, without telling the user of a failure such as being offline. The view calls this after its first paint. */
	readonly checkQuietly: mvvm.Command<[], null>;
	readonly check: mvvm.Command<[], null> & mvvm.Labelled<"download">;
	readonly install: mvvm.Command<[], null>;
	/** Dismisses the offer, and cancels a running download. */
	readonly later: mvvm.Command<[], null>;
}

/** Stores a page's arrangement in the database: in the page's saved view, if it has one, and as the last-used view, which is restored at the next start. */
export interface ViewSaver extends mvvm.ViewModel<"ViewSaver"> {
	/** The saved view's name. Null on the page of the table itself. */
	readonly name: string | null;
	/** Whether the arrangement differs from the saved view. Column widths are ignored. */
	readonly isModified: boolean;
	readonly save: mvvm.Command<[], null> & mvvm.Labelled<"save">;
	readonly revert: mvvm.Command<[], null> & mvvm.Labelled<"revert">;
	readonly saveAs: mvvm.Command<[], null> & mvvm.Labelled<"bookmark-plus">;
	readonly rememberSoon: mvvm.CommandStatus;
}

/** The page shown while no database is open. */
export interface Welcome extends mvvm.ViewModel<"Welcome"> {
	readonly recent: DatabaseLabel[];
	/** Removes a database from the recent list. The file is not deleted. */
	readonly forget: mvvm.Command<[index: number], null>;
}

/** An open database: its tables, and the one that is shown. */
export interface Workspace extends mvvm.ViewModel<"Workspace"> {
	readonly label: DatabaseLabel;
	readonly sidebar: Sidebar;
	readonly tabs: TabStrip;
	readonly exporter: Exporter;
	readonly saving: Saving;
	readonly sync: SyncStatus;
	readonly draftOffer: DraftOffer;
	/** The page that is shown. */
	readonly current: WorkspacePage | null;
	/** Why the database cannot be changed. It is null if the database can be changed. */
	readonly readOnlyReason: string | null;
	readonly undo: mvvm.Command<[], null> & mvvm.Labelled<"undo">;
	readonly redo: mvvm.Command<[], null> & mvvm.Labelled<"redo">;
	/** An image's preview as a `data:` URL, or null if the database has no such image. */
	readonly preview: mvvm.Command<[image: ImageId], string | null>;
	readonly copyLink: mvvm.Command<[], null> & mvvm.Labelled<"link">;
	readonly openWindow: mvvm.Command<[], null> & mvvm.Labelled<"app-window">;
	readonly renameTable: mvvm.Command<[], null> & mvvm.Labelled<null>;
	readonly deleteTable: mvvm.Command<[], null> & mvvm.Labelled<"trash">;
	/** Opens a tab for the current page, and records it as the page to open at the next start. */
	readonly rememberPage: mvvm.CommandStatus;
	/** Stores this window's unsaved input in the database. */
	readonly storeDrafts: mvvm.CommandStatus;
	readonly storeDraftsSoon: mvvm.CommandStatus;
}
