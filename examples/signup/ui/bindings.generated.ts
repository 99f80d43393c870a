// Generated from the Rust view-models. Do not edit.
import type * as mvvm from "@kartei/mvvm";
export type AppPage = Form | Thanks;

export type AppRoute = "Form" | { Thanks: {
	email: string,
} };

export type DialogContent<D> = Prompt | D;

/**  The [`DialogSet`] of an app that has only alerts and confirmations. */
export type NoDialog = never;

export type ShownDialog<D> = {
	id: number,
	content: DialogContent<D>,
	canDismiss: boolean,
};

export interface App extends mvvm.ViewModel<"App"> {
	readonly page: AppPage | null;
	readonly navigator: Navigator;
	readonly dialogs: Dialogs;
}

/** A window's dialogs. If a shown dialog opens another, the new dialog goes on top of it. Any other new dialog waits until the earlier dialogs have closed. */
export interface Dialogs extends mvvm.ViewModel<"Dialogs"> {
	/** The dialogs to draw, the top one last. */
	readonly stack: ShownDialog<NoDialog>[];
	/** Closes a dialog without a result, if it is the top one and allows that. */
	readonly dismiss: mvvm.Command<[id: number], null>;
}

export interface Form extends mvvm.ViewModel<"Form"> {
	email: string;
	/** Whether a tracked field has been changed. */
	readonly isDirty: boolean;
	/** The error that each validated field is showing. */
	readonly errors: mvvm.Errors<"email">;
	/** Whether any field is showing an error. */
	readonly hasErrors: boolean;
	/** Whether every rule holds, shown or not. */
	readonly isValid: boolean;
	/** Whether an async rule has yet to answer. */
	readonly isValidating: boolean;
	readonly submit: mvvm.Command<[], null> & mvvm.Labelled<null>;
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

export interface Thanks extends mvvm.ViewModel<"Thanks"> {
	readonly email: string;
}
