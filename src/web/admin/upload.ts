import { type Client, latestWins, ShelftagError, type UploadReport } from "../../client/mod.ts";
import { counted } from "../../client/describe.ts";
import { byId, fill } from "../dom.ts";
import type { Lists } from "./lists.ts";
import { optionsForm } from "./options_form.ts";
import { review } from "./review.ts";

const listInput = byId<HTMLInputElement>("list");
const fileInput = byId<HTMLInputElement>("file");
const progress = byId<HTMLProgressElement>("progress");
const options = byId<HTMLDetailsElement>("options");
const publishButton = byId<HTMLButtonElement>("publish");

/** Choosing a file, checking it by a dry run, and publishing exactly what was checked. */
export function setUpUpload(client: Client, lists: Lists): void {
  const latest = latestWins();
  let file: File | undefined;

  function send(dryRun: boolean): Promise<UploadReport | undefined> {
    const [list, body] = [listInput.value.trim() || "default", file!];
    say(dryRun ? "Checking…" : "Publishing…");
    fill(byId("upload-error"));
    publishButton.hidden = true;
    Object.assign(progress, { hidden: false, value: 0 });
    const onProgress = (sent: number): void => void (progress.value = sent / (body.size || 1));
    return latest(async (signal) => {
      try {
        return await client.publish(list, body, {
          ...optionsForm.read(),
          dryRun,
          onProgress,
          signal,
        });
      } finally {
        if (!signal.aborted) progress.hidden = true;
      }
    }).catch((error) => void refused(error, dryRun));
  }

  async function check(): Promise<void> {
    const report = file && await send(true);
    if (!report) return;
    say("This is a dry run. Shoppers see no change until you publish.");
    fill(byId("review"), ...review(report, lists.find(report.name)));
    optionsForm.offerColumns(report.headers, report.readAs.columns);
    optionsForm.pointAt(undefined);
    options.hidden = publishButton.hidden = false;
    publishButton.textContent = `Publish to “${report.name}”`;
  }

  function choose(chosen: File | undefined): void {
    if (!chosen) return;
    file = chosen;
    fileInput.value = ""; // Or choosing the same file again, once corrected, would go unnoticed.
    byId("file-name").textContent = chosen.name;
    optionsForm.reset();
    check();
  }

  publishButton.addEventListener("click", async () => {
    const report = await send(false);
    if (!report) return;
    file = undefined;
    fill(byId("review"));
    options.hidden = true;
    byId("file-name").textContent = "Drop another file here, or choose one";
    say(`Published. “${report.name}” is live with ${counted(report.offers, "offer")}.`);
    byId("upload-title").focus();
    await lists.refresh();
  });
  optionsForm.onChange(check);
  listInput.addEventListener("change", check);
  fileInput.addEventListener("change", () => choose(fileInput.files?.[0]));
  // On the whole page, since a near miss would make the browser open the file instead.
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    document.addEventListener(type, (event) => {
      event.preventDefault();
      byId("drop").classList.toggle("over", type === "dragover");
      if (type === "drop") choose(event.dataTransfer?.files[0]);
    });
  }
}

function say(text: string): void {
  byId("upload-status").textContent = text;
}

function refused(error: Error, wasDryRun: boolean): void {
  const problem = error instanceof ShelftagError ? error.problem : undefined;
  say("");
  byId("upload-error").textContent = error.message;
  if (!wasDryRun && problem?.retryable) {
    publishButton.hidden = false;
    return;
  }
  fill(byId("review"));
  if (problem?.columns) optionsForm.offerColumns(problem.columns);
  optionsForm.pointAt(problem?.option);
  if (problem?.status === 422) Object.assign(options, { hidden: false, open: true });
}
