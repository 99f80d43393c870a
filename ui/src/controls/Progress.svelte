<!-- @component A progress bar. While its progress is unknown, a short bar sweeps across. -->
<script lang="ts">
  /** The length of the sweeping bar, as a fraction of the track. */
  const SWEEP_LENGTH = 0.3;

  interface Props {
    label: string;
    /** From 0 to 1, or null if unknown. */
    fraction: number | null;
  }

  const { label, fraction }: Props = $props();
  const barPercent = $derived((fraction ?? SWEEP_LENGTH) * 100);
</script>

<div
  class="track"
  role="progressbar"
  aria-label={label}
  aria-valuenow={fraction === null ? undefined : Math.round(fraction * 100)}
>
  <div class="bar" class:unknown={fraction === null} style:width="{barPercent}%"></div>
</div>

<style>
  .track {
    width: 100%;
    height: 4px;
    overflow: hidden;
    border-radius: 2px;
    background: var(--line);
  }

  .bar {
    height: 100%;
    border-radius: inherit;
    background: var(--accent);
  }

  .unknown {
    animation: sweep 1.2s ease-in-out infinite;
  }

  @keyframes sweep {
    from {
      translate: -100%;
    }
    to {
      translate: 340%;
    }
  }
</style>
