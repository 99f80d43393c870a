<!-- @component A calendar of one month, to pick a day from. -->
<script lang="ts">
  import { type DateValue, getLocalTimeZone, parseDate, today } from "@internationalized/date";
  import ChevronLeft from "~icons/lucide/chevron-left";
  import ChevronRight from "~icons/lucide/chevron-right";
  import ChevronsLeft from "~icons/lucide/chevrons-left";
  import ChevronsRight from "~icons/lucide/chevrons-right";
  import { Calendar } from "bits-ui";
  import Button from "../controls/Button.svelte";

  const MONDAY = 1;

  interface Props {
    /** The selected day, written like 2025-12-31. */
    day: string | null;
    onpick: (day: string) => unknown;
  }

  const { day, onpick }: Props = $props();

  const selected = $derived<DateValue | undefined>(day ? parseDate(day) : undefined);
  /** A day in the shown month. It follows the selected day, and the buttons overwrite it. */
  let month = $derived(selected ?? today(getLocalTimeZone()));

  function pick(date: DateValue | undefined): void {
    if (date) onpick(date.toString());
  }

  function showPreviousYear(): void {
    month = month.subtract({ years: 1 });
  }

  function showNextYear(): void {
    month = month.add({ years: 1 });
  }
</script>

<Calendar.Root
  type="single"
  class="calendar"
  weekStartsOn={MONDAY}
  fixedWeeks
  preventDeselect
  disableDaysOutsideMonth={false}
  bind:placeholder={month}
  bind:value={() => selected, pick}
>
  {#snippet children({ months, weekdays })}
    <header>
      <Button label="Previous year" look="icon" icon={ChevronsLeft} command={showPreviousYear} />
      <Calendar.PrevButton class="button icon"><ChevronLeft /></Calendar.PrevButton>
      <Calendar.Heading />
      <Calendar.NextButton class="button icon"><ChevronRight /></Calendar.NextButton>
      <Button label="Next year" look="icon" icon={ChevronsRight} command={showNextYear} />
    </header>
    {#each months as shown (shown.value.toString())}
      <Calendar.Grid>
        <Calendar.GridHead>
          <Calendar.GridRow>
            {#each weekdays as weekday, index (index)}
              <Calendar.HeadCell class="caption">{weekday}</Calendar.HeadCell>
            {/each}
          </Calendar.GridRow>
        </Calendar.GridHead>
        <Calendar.GridBody>
          {#each shown.weeks as week, index (index)}
            <Calendar.GridRow>
              {#each week as date (date.toString())}
                <Calendar.Cell {date} month={shown.value}>
                  <Calendar.Day class="day" />
                </Calendar.Cell>
              {/each}
            </Calendar.GridRow>
          {/each}
        </Calendar.GridBody>
      </Calendar.Grid>
    {/each}
  {/snippet}
</Calendar.Root>

<style>
  header {
    display: grid;
    grid-template-columns: auto auto 1fr auto auto;
    align-items: center;
    font-weight: 600;
    text-align: center;
  }

  :global {
    .calendar {
      padding: 8px;

      & table {
        width: 100%;
        border-spacing: 0;
      }

      & .day {
        min-width: 32px;
        border-radius: var(--radius);
        font-variant-numeric: tabular-nums;
        line-height: var(--control-height);
        text-align: center;

        &:hover {
          background: var(--hover);
        }

        &[data-outside-month] {
          color: var(--text-muted);
        }

        &[data-today] {
          box-shadow: inset 0 0 0 1px var(--accent);
        }

        &[data-selected] {
          background: var(--accent);
          color: var(--on-accent);
        }
      }
    }
  }
</style>
