import type { Command, Labelled } from "@kartei/mvvm";
import AppWindow from "~icons/lucide/app-window";
import ArrowUpRight from "~icons/lucide/arrow-up-right";
import BookmarkPlus from "~icons/lucide/bookmark-plus";
import Clipboard from "~icons/lucide/clipboard";
import CloudDownload from "~icons/lucide/cloud-download";
import CloudOff from "~icons/lucide/cloud-off";
import CloudUpload from "~icons/lucide/cloud-upload";
import CommandKey from "~icons/lucide/command";
import Copy from "~icons/lucide/copy";
import CopyPlus from "~icons/lucide/copy-plus";
import Download from "~icons/lucide/download";
import Eraser from "~icons/lucide/eraser";
import FileDown from "~icons/lucide/file-down";
import FilePlus from "~icons/lucide/file-plus";
import FileUp from "~icons/lucide/file-up";
import FolderOpen from "~icons/lucide/folder-open";
import Grid3x3 from "~icons/lucide/grid-3x3";
import KeyRound from "~icons/lucide/key-round";
import LayoutGrid from "~icons/lucide/layout-grid";
import LayoutList from "~icons/lucide/layout-list";
import Link from "~icons/lucide/link";
import LinkBroken from "~icons/lucide/link-broken";
import Merge from "~icons/lucide/merge";
import PanelRight from "~icons/lucide/panel-right";
import Plus from "~icons/lucide/plus";
import Power from "~icons/lucide/power";
import Redo2 from "~icons/lucide/redo-2";
import RefreshCw from "~icons/lucide/refresh-cw";
import RotateCcw from "~icons/lucide/rotate-ccw";
import RotateCcwClock from "~icons/lucide/rotate-ccw-clock";
import Rss from "~icons/lucide/rss";
import Scissors from "~icons/lucide/scissors";
import Settings from "~icons/lucide/settings";
import Sprout from "~icons/lucide/sprout";
import Table2 from "~icons/lucide/table-2";
import Trash from "~icons/lucide/trash";
import Undo2 from "~icons/lucide/undo-2";
import X from "~icons/lucide/x";
import type { IconComponent } from "./icon";

/** Maps the `icon` name of a view-model's command to its icon component. */
export const commandIcons = {
  "app-window": AppWindow,
  "arrow-up-right": ArrowUpRight,
  "bookmark-plus": BookmarkPlus,
  clipboard: Clipboard,
  "cloud-download": CloudDownload,
  "cloud-off": CloudOff,
  "cloud-upload": CloudUpload,
  command: CommandKey,
  copy: Copy,
  "copy-plus": CopyPlus,
  download: Download,
  eraser: Eraser,
  "file-down": FileDown,
  "file-plus": FilePlus,
  "file-up": FileUp,
  "folder-open": FolderOpen,
  gallery: LayoutGrid,
  grid: Grid3x3,
  history: RotateCcwClock,
  key: KeyRound,
  link: Link,
  list: LayoutList,
  merge: Merge,
  "panel-right": PanelRight,
  plus: Plus,
  power: Power,
  redo: Redo2,
  refresh: RefreshCw,
  revert: RotateCcw,
  rss: Rss,
  scissors: Scissors,
  settings: Settings,
  sprout: Sprout,
  table: Table2,
  trash: Trash,
  undo: Undo2,
  unlink: LinkBroken,
  x: X,
};

/** A command with a label and an icon. An icon that is not listed above is a type error. */
export type LabelledCommand = Command & Labelled<keyof typeof commandIcons>;

const iconsByName = new Map<string, IconComponent>(Object.entries(commandIcons));

/** Looks up an icon whose name is known only at run time. */
export function iconNamed(name: string | null): IconComponent | undefined {
  return name === null ? undefined : iconsByName.get(name);
}
