<!--
  @component
  A scrolling area for content that may exceed the browser's maximum element height. The children
  do not scroll. They read `scrollOffset()`, and draw the visible part of the content.
-->
<script lang="ts">
  import { untrack, type Snippet } from "svelte";
  import { VerticalScale } from "./vertical-scale";

  /** How far to scroll for each line, when a wheel reports lines rather than pixels. */
  const WHEEL_LINE_HEIGHT = 32;

  interface Props {
    contentHeight: number;
    contentWidth?: number;
    /** Bind to `width` and `height` to get the size of the viewport. */
    width: number;
    height: number;
    onfocus: () => void;
    children: Snippet;
  }

  let {
    contentHeight,
    contentWidth = 0,
    width = $bindable(),
    height = $bindable(),
    onfocus,
    children,
  }: Props = $props();

  let scroller: HTMLElement;
  let left = $state(0);
  /** The requested offset into the content. `top` is this offset, clamped to the current size. */
  let wantedTop = $state(0);
  /**
   * The `scrollTop` that was last set or read. A scroll event with this value is ignored, because
   * converting the value back would round `top` to the scrollbar's coarser pixels.
   */
  let knownScrollTop = 0;

  const scale = $derived(new VerticalScale(contentHeight, height));
  const top = $derived(scale.clamp(wantedTop));

  // A compressed scrollbar keeps its length when the content or the viewport changes size, so its
  // thumb has to be moved to match the current content offset.
  $effect(() => {
    if (scale.isCompressed && scroller.scrollTop === knownScrollTop) untrack(placeScrollbar);
  });

  /** How far the content is scrolled, in pixels of content. The result is reactive. */
  export function scrollOffset(): { top: number; left: number } {
    return { top, left };
  }

  export function scrollTo(newTop: number, newLeft = left): void {
    wantedTop = scale.clamp(newTop);
    placeScrollbar();
    scroller.scrollLeft = newLeft;
    left = scroller.scrollLeft;
  }

  function placeScrollbar(): void {
    scroller.scrollTop = scale.toScrollTop(top);
    knownScrollTop = scroller.scrollTop;
  }

  function onscroll(): void {
    // Within a frame, a scroll is reported before a resize is, so the bound height may be stale.
    height = scroller.clientHeight;
    left = scroller.scrollLeft;

    if (scroller.scrollTop !== knownScrollTop) {
      knownScrollTop = scroller.scrollTop;
      wantedTop = scale.toOffset(knownScrollTop);
    }
  }

  /** Takes over the wheel while the scale is compressed, since the browser would skip rows. */
  function onwheel(event: WheelEvent): void {
    const isSideways = event.shiftKey || event.deltaY === 0;
    if (!scale.isCompressed || isSideways) return;

    event.preventDefault();
    const pixelsPerUnit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE_HEIGHT;
    scrollTo(top + event.deltaY * pixelsPerUnit, left + event.deltaX);
  }
</script>

<div
  class="scroller"
  bind:this={scroller}
  bind:clientWidth={width}
  bind:clientHeight={height}
  tabindex="-1"
  {onscroll}
  {onwheel}
  {onfocus}
  role="presentation"
>
  <div class="spacer" style:width="{contentWidth}px" style:height="{scale.spacerHeight}px">
    <div class="viewport" style:height="{height}px">{@render children()}</div>
  </div>
</div>

<style>
  .scroller {
    height: 100%;
    overflow: auto;
    overflow-anchor: none;
    overscroll-behavior: none;
    outline: none;
    --cursor: var(--line-strong);

    &:focus-within {
      --cursor: var(--accent);
    }
  }

  .spacer {
    min-width: 100%;
    min-height: 100%;
  }

  .viewport {
    position: sticky;
    top: 0;
    overflow: clip;
    contain: strict;
  }
</style>
