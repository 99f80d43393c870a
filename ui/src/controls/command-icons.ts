import type { Command, Labelled } from "@kartei/mvvm";
import { FilePlus, FileUp, FolderOpen, Plus, Redo2, Sprout, Trash, Undo2, X } from "@lucide/svelte";

export const commandIcons = {
  "file-plus": FilePlus,
  "file-up": FileUp,
  "folder-open": FolderOpen,
  plus: Plus,
  sprout: Sprout,
  trash: Trash,
  undo: Undo2,
  redo: Redo2,
  x: X,
};

/** A command whose icon is missing here fails the type check where it is used. */
export type LabelledCommand = Command & Labelled<keyof typeof commandIcons>;
