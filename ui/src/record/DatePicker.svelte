<script lang="ts">
  import { type DateValue, getLocalTimeZone, parseDate, today } from "@internationalized/date";
  import ChevronLeft from "~icons/lucide/chevron-left";
  import ChevronRight from "~icons/lucide/chevron-right";
  import ChevronsLeft from "~icons/lucide/chevrons-left";
  import ChevronsRight from "~icons/lucide/chevrons-right";
  import { Calendar } from "bits-ui";
  import Button from "../controls/Button.svelte";

  const { day, onpick }: { day: string | null; onpick: (day: string) => unknown } = $props();

  const value = $derived<DateValue | undefined>(day ? parseDate(day) : undefined);
  let month = $derived(value ?? today(getLocalTimeZone()));
</script>

<Calendar.Root
  type="single"
  class="calendar"
  weekStartsOn={1}
  fixedWeeks
  preventDeselect
  disableDaysOutsideMonth={false}
  bind:placeholder={month}
  bind:value={() => value, (picked) => picked && onpick(picked.toString())}
>
  {#snippet children({ months, weekdays })}
    <header>
      <Button
        label="Previous year"
        look="icon"
        icon={ChevronsLeft}
        command={() => (month = month.subtract({ years: 1 }))}
      />
      <Calendar.PrevButton class="button icon"><ChevronLeft /></Calendar.PrevButton>
      <Calendar.Heading />
      <Calendar.NextButton class="button icon"><ChevronRight /></Calendar.NextButton>
      <Button
        label="Next year"
        look="icon"
        icon={ChevronsRight}
        command={() => (month = month.add({ years: 1 }))}
      />
    </header>
    {#each months as shown (shown.value.toString())}
      <Calendar.Grid>
        <Calendar.GridHead>
          <Calendar.GridRow>
            {#each weekdays as weekday, index (index)}<Calendar.HeadCell class="caption">
                {weekday}
              </Calendar.HeadCell>{/each}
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
