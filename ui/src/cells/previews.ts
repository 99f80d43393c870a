import { createContext } from "svelte";
import type { ImageId, Workspace } from "../bindings.generated";

const MAX_KEPT = 400;

/** The previews of a database's images. An image never changes, so those seen last are kept. */
export class Previews {
  readonly #workspace: Workspace;
  readonly #urls = new Map<ImageId, Promise<string | null>>();

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  url(image: ImageId): Promise<string | null> {
    const url = this.#urls.get(image) ?? this.#fetch(image);
    this.#urls.delete(image);
    this.#urls.set(image, url);
    const [oldest] = this.#urls.keys();
    if (oldest && this.#urls.size > MAX_KEPT) this.#urls.delete(oldest);
    return url;
  }

  async #fetch(image: ImageId): Promise<string | null> {
    const outcome = await this.#workspace.preview(image);
    return outcome.status === "done" ? outcome.value : null;
  }
}

export const [getPreviews, setPreviews] = createContext<Previews>();
