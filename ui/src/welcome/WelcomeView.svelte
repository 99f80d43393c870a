<!--
  @component
  The page of a window that has no database open: the ways to get started, and the recent databases.
-->
<script lang="ts">
  import logo from "../../../icons/icon.svg";
  import type { Shell, Welcome } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import { commandIcons, type LabelledCommand } from "../controls/command-icons";
  import CommandButton from "../controls/CommandButton.svelte";
  import Progress from "../controls/Progress.svelte";
  import { type StartOption, templateOptions } from "../shell/start-options";
  import StartOptions from "../shell/StartOptions.svelte";
  import RecentList from "./RecentList.svelte";

  const { shell, vm: welcome }: { shell: Shell; vm: Welcome } = $props();

  const localOptions = $derived([
    startOption(shell.newDatabase, "Start empty"),
    startOption(shell.openDatabase, "A .kartei file"),
    startOption(shell.importSample, "A plant nursery"),
  ]);
  const networkOptions = $derived([
    startOption(shell.join, "From your own server"),
    startOption(shell.newLiveTable, "Follow a web service or a stream"),
  ]);

  function startOption(command: LabelledCommand, hint: string): StartOption {
    return { label: command.label, hint, icon: commandIcons[command.icon], run: command };
  }
</script>

<main>
  <div class="sheet">
    <header>
      <img src={logo} alt="" width="56" height="56" draggable="false" />
      <div>
        <h1>Kartei</h1>
        <p class="muted">Your records in one file, on your own computer.</p>
      </div>
    </header>

    <section class="import" aria-label="Import">
      {#if shell.load.isRunning && shell.dialogs.stack.length === 0}
        <h2 class="truncated">{shell.activity}</h2>
        <Progress label={shell.activity} fraction={shell.load.progress} />
        <Button label="Cancel" look="outlined" command={shell.load.cancel} />
      {:else}
        <h2>Drop a spreadsheet here</h2>
        <p class="muted">Excel, OpenDocument, CSV, JSON or XML. The file itself is not changed.</p>
        <CommandButton look="primary" command={shell.importFile} />
      {/if}
    </section>

    <StartOptions options={localOptions} disabled={shell.load.isRunning} />
    <StartOptions options={networkOptions} disabled={shell.load.isRunning} />
    <h2 class="templates muted">Templates</h2>
    <StartOptions options={templateOptions(shell)} disabled={shell.load.isRunning} />

    <RecentList {welcome} onopen={shell.openRecent} />
  </div>
  <div class="corner">
    <CommandButton command={shell.showSettings} /><CommandButton command={shell.showBackups} />
  </div>
</main>

<style>
  main {
    display: grid;
    height: 100%;
    padding: 32px 24px 56px;
    overflow-y: auto;
    background: var(--surface-sunken);
  }

  .sheet {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 8px;
    width: min(640px, 100%);
    margin: auto;
  }

  header {
    display: flex;
    align-items: center;
    gap: 12px;
    margin-bottom: 16px;
  }

  h1 {
    font-size: 22px;
    line-height: 28px;
    letter-spacing: -0.01em;
  }

  .import {
    display: flex;
    flex-direction: column;
    align-items: center;
    justify-content: center;
    gap: 4px;
    min-height: 152px;
    padding: 24px 48px;
    border: 1px dashed var(--line-strong);
    border-radius: var(--radius-large);
    background: var(--surface);
    text-align: center;

    & h2 {
      max-width: 100%;
      font-size: 15px;
    }

    & :global([role="progressbar"]) {
      margin: 8px 0;
    }

    & :global(button) {
      min-height: 32px;
      margin-top: 12px;
    }
  }

  .templates {
    margin: 12px 8px 0;
    font-size: 12px;
  }

  .corner {
    position: fixed;
    bottom: calc(8px + env(safe-area-inset-bottom));
    left: 8px;
    color: var(--text-muted);
  }

  @media (width < 1100px) {
    .corner {
      position: static;
      width: min(640px, 100%);
      margin: 16px auto 0;
    }
  }
</style>
