import type { Command, EngineEvent, Numbered } from "./protocol.js";

/** The page's end of the worker. A new command replaces the one under way, whose events are then dropped. */
export class Engine {
  private worker?: Worker;
  private job = 0;
  /** Reading, fitting and writing cannot be interrupted, except by ending the worker. */
  private isBlocked = false;

  constructor(private readonly onEvent: (event: EngineEvent) => void) {}

  send(command: Command): void {
    if (this.isBlocked) this.end();
    this.isBlocked = command.type === "plan" && command.request.source.kind === "files" && !command.request.settings;
    this.job++;
    if (command.type !== "abort") this.worker ??= this.start();
    this.worker?.postMessage({ ...command, job: this.job });
  }

  private start(): Worker {
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Numbered<EngineEvent>>): void => {
      if (data.job !== this.job) return;
      this.isBlocked = data.type === "progress" && data.blocks === true;
      this.onEvent(data);
    };
    worker.onerror = (event): void => {
      this.end();
      const message = `${event.message ?? "Its background worker did not start."} Reload the page, or try a smaller case.`;
      this.onEvent({ type: "failure", failure: { title: "The playground stopped working", message } });
      this.onEvent({ type: "done" });
    };
    return worker;
  }

  private end(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.isBlocked = false;
  }
}
