import BookUser from "~icons/lucide/book-user";
import Library from "~icons/lucide/library";
import Store from "~icons/lucide/store";
import type { Shell } from "../bindings.generated";
import type { IconComponent } from "../controls/icon";

/** A way to get started, such as opening a file or using a template. */
export interface StartOption {
  label: string;
  hint: string;
  icon: IconComponent;
  run: () => unknown;
}

const templateIcons = { shop: Store, contacts: BookUser, collection: Library };

/** One option for each template. */
export function templateOptions(shell: Shell): StartOption[] {
  return shell.templates.map(({ template, name, description }) => ({
    label: name,
    hint: description,
    icon: templateIcons[template],
    run: () => shell.useTemplate(template),
  }));
}
