<script lang="ts">
  const { label, fraction }: { label: string; fraction: number | null } = $props();
</script>

<div
  class="track"
  role="progressbar"
  aria-label={label}
  aria-valuenow={fraction === null ? undefined : Math.round(fraction * 100)}
>
  <div class="bar" class:unknown={fraction === null} style:width="{(fraction ?? 0.3) * 100}%"></div>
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
