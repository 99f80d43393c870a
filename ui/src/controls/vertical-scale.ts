/** The spacer's maximum height. Browsers cap an element's height, some below 17M px. */
const MAX_SPACER_HEIGHT = 8_000_000;

/**
 * Converts between the scrollbar's position (`scrollTop`) and an offset into the content.
 *
 * The two are equal until the content is taller than an element can be. From then on the scale is
 * compressed: one pixel of `scrollTop` corresponds to several pixels of content.
 */
export class VerticalScale {
  /** The height of the empty element that gives the scrollbar its length. */
  readonly spacerHeight: number;
  readonly #maxOffset: number;
  /** Pixels of content per pixel of `scrollTop`. */
  readonly #ratio: number;

  constructor(contentHeight: number, viewportHeight: number) {
    this.spacerHeight = Math.min(contentHeight, MAX_SPACER_HEIGHT);
    this.#maxOffset = Math.max(0, contentHeight - viewportHeight);

    const maxScrollTop = MAX_SPACER_HEIGHT - viewportHeight;
    this.#ratio = contentHeight > MAX_SPACER_HEIGHT ? this.#maxOffset / maxScrollTop : 1;
  }

  get isCompressed(): boolean {
    return this.#ratio > 1;
  }

  /** The nearest offset that can be scrolled to. */
  clamp(offset: number): number {
    return Math.max(0, Math.min(offset, this.#maxOffset));
  }

  toOffset(scrollTop: number): number {
    return this.clamp(Math.round(scrollTop * this.#ratio));
  }

  toScrollTop(offset: number): number {
    return offset / this.#ratio;
  }
}
