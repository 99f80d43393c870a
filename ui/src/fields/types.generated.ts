// Generated from the field types in kartei-core. Do not edit.
import TextIcon from "~icons/lucide/type";
import LongTextIcon from "~icons/lucide/text-align-start";
import IntegerIcon from "~icons/lucide/hash";
import DecimalIcon from "~icons/lucide/decimals-arrow-right";
import BooleanIcon from "~icons/lucide/square-check";
import DateIcon from "~icons/lucide/calendar";
import DateTimeIcon from "~icons/lucide/calendar-clock";
import ChoiceIcon from "~icons/lucide/circle-chevron-down";
import MultipleChoiceIcon from "~icons/lucide/list-checks";
import EmailIcon from "~icons/lucide/at-sign";
import UrlIcon from "~icons/lucide/globe";
import ImageIcon from "~icons/lucide/image";
import LinkIcon from "~icons/lucide/link-horizontal";

export const fieldTypes = {
	"text": { label: "Text", icon: TextIcon, cell: "text", editor: "line", isList: false, canBeImported: true },
	"long-text": { label: "Long text", icon: LongTextIcon, cell: "text", editor: "multiline", isList: false, canBeImported: true },
	"integer": { label: "Whole number", icon: IntegerIcon, cell: "number", editor: "line", isList: false, canBeImported: true },
	"decimal": { label: "Decimal number", icon: DecimalIcon, cell: "number", editor: "line", isList: false, canBeImported: true },
	"boolean": { label: "Checkbox", icon: BooleanIcon, cell: "checkbox", editor: "checkbox", isList: false, canBeImported: true },
	"date": { label: "Date", icon: DateIcon, cell: "date", editor: "date", isList: false, canBeImported: true },
	"date-time": { label: "Date and time", icon: DateTimeIcon, cell: "date", editor: "date-time", isList: false, canBeImported: true },
	"choice": { label: "Choice", icon: ChoiceIcon, cell: "choices", editor: "choices", isList: false, canBeImported: true },
	"multiple-choice": { label: "Multiple choice", icon: MultipleChoiceIcon, cell: "choices", editor: "choices", isList: true, canBeImported: true },
	"email": { label: "Email", icon: EmailIcon, cell: "text", editor: "line", isList: false, canBeImported: true },
	"url": { label: "Web address", icon: UrlIcon, cell: "text", editor: "line", isList: false, canBeImported: true },
	"image": { label: "Image", icon: ImageIcon, cell: "image", editor: "image", isList: false, canBeImported: false },
	"link": { label: "Link to a record", icon: LinkIcon, cell: "link", editor: "records", isList: false, canBeImported: true },
} as const;
