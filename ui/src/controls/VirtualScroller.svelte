<!-- @component Scrolls content that may be taller than any element. Its children draw what is in sight. -->
<script lang="ts">
  import { untrack, type Snippet } from "svelte";
  import { VerticalScale } from "../grid/geometry";

  const WHEEL_LINE = 32;

  interface Props {
    contentHeight: number;
    contentWidth?: number;
    /** To bind to: how much is in sight. */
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
  let wantedTop = $state(0);
  /** Where the scrollbar was last put or seen. Reading it back would round `top` to its pixels. */
  let knownScrollTop = 0;

  const scale = $derived(new VerticalScale(contentHeight, height));
  const top = $derived(scale.clamp(wantedTop));

  // A compressed scrollbar keeps its length, so it has to be moved when the content or the room changes.
  $effect(() => {
    if (scale.isCompressed && scroller.scrollTop === knownScrollTop) untrack(placeScrollbar);
  });

  export function scrolled(): { top: number; left: number } {
    return { top, left };
  }

  export function scrollTo(offset: number, offsetLeft = left): void {
    wantedTop = scale.clamp(offset);
    placeScrollbar();
    scroller.scrollLeft = offsetLeft;
    left = scroller.scrollLeft;
  }

  function placeScrollbar(): void {
    scroller.scrollTop = scale.toScrollTop(top);
    knownScrollTop = scroller.scrollTop;
  }

  function onscroll(): void {
    // Within a frame, a scroll is reported before a resize is.
    height = scroller.clientHeight;
    left = scroller.scrollLeft;
    if (scroller.scrollTop !== knownScrollTop)
      wantedTop = scale.toOffset((knownScrollTop = scroller.scrollTop));
  }

  /** On a compressed scrollbar, the wheel would skip rows. */
  function onwheel(event: WheelEvent): void {
    if (!scale.isCompressed || event.shiftKey || event.deltaY === 0) return;
    event.preventDefault();
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE;
    scrollTo(top + event.deltaY * unit, left + event.deltaX);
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
  <div class="spacer" style:width="{contentWidth}px" style:height="{scale.spacer}px">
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
