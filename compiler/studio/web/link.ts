// The page's link to `knead studio`: reports of bakes, settings, and edits with their undo.
import { Viewer } from "./viewer";

export type Point = number[];
export type Keys = [time: number, ratio: number][];
export type Graph = { period: number; along: Keys | null; through: Keys | null; across: Keys | null };
export type Waypoint = { time: number; position?: Point; rotation?: Point };
export type Slider = { name: string; kind: string; value: string; usual: string; range?: Point };

export interface Description {
  file: string | null;
  edits: Data | null;
  sliders: Slider[];
  bodies: { muscles: (Graph & { speed: number })[]; trajectory: { items: Waypoint[]; hold: number } | null }[];
}

interface Report {
  serial?: number;
  error?: string;
  warnings?: string;
  revision?: string;
  scene?: Description;
}

type Data = { [name: string]: unknown };
type Change = { path: string[]; before: unknown; after: unknown };

const MILLISECONDS_BETWEEN_POLLS = 100;

function valueAt(data: unknown, path: string[]): unknown {
  return path.reduce((at, name) => (at && Object.hasOwn(at, name) ? (at as Data)[name] : undefined), data);
}

/** A copy. An undefined value is taken out, with the tables that it leaves empty. */
function withValue(data: unknown, path: string[], value: unknown): unknown {
  if (!path.length) return value;
  const copy = { ...(data as Data), [path[0]]: withValue(valueAt(data, [path[0]]), path.slice(1), value) };
  return Object.values(copy).some((each) => each !== undefined) ? copy : undefined;
}

/** Alike for equal data, whatever the order of its names. */
function canonical(data: unknown): string {
  return JSON.stringify(data, (_, part: unknown) =>
    part && typeof part === "object" && !Array.isArray(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1))) : part);
}

/** Short enough to read in the file. */
export function rounded(values: Iterable<number>): number[] {
  return [...values].map((value) => (Math.abs(value) < 1e-9 ? 0 : Number(value.toPrecision(5))));
}

export class Link {
  report: Report = {};
  status = "Baking";
  readonly done: Change[] = [];
  readonly undone: Change[] = [];
  private edits: unknown;
  private revision?: string;
  private settings?: string[];
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly viewer: Viewer) {}

  get scene(): Description | undefined {
    return this.report.scene;
  }

  /** Never ends. */
  async watch(): Promise<void> {
    for (;;) {
      await this.inTurn(() => this.poll());
      await new Promise((wake) => setTimeout(wake, MILLISECONDS_BETWEEN_POLLS));
    }
  }

  /** Never ends. */
  async wearGloves(): Promise<void> {
    type Hands = { hands?: { glove: number; angles: number[] }[]; error?: string };
    for (;;) {
      const isLive = this.viewer.figure && this.viewer.runtime.sceneFacts().isLive;
      const { hands, error } = isLive ? await this.ask<Hands>("hands").catch((): Hands => ({})) : ({} as Hands);
      hands?.forEach(({ glove, angles }) => this.viewer.runtime.wearGlove(glove, angles));
      if (error) this.viewer.say(error);
      await new Promise((wake) => setTimeout(wake, hands ? 10 : error ? 2000 : 200));
    }
  }

  /** Only the newest is sent, if a bake holds them up. */
  set(settings: string[]): void {
    this.settings = settings;
    void this.inTurn(async () => {
      const newest = this.settings;
      this.settings = undefined;
      if (newest) await this.ask("settings", newest).then(() => this.tell("Baking"));
    });
  }

  /** The saved edit at a path within the chosen body's. */
  read<V>(...path: string[]): V | undefined {
    return valueAt(this.edits, this.whole(path)) as V | undefined;
  }

  /** `update` may run again, on what another tab has saved meanwhile. */
  change<V>(path: string[], update: (old: V | undefined) => V | undefined): void {
    const whole = this.whole(path);
    void this.inTurn(async () => {
      this.done.push(await this.save(whole, (old) => update(old as V | undefined)));
      this.undone.length = 0;
    });
  }

  undo(): void {
    this.revert(this.done, this.undone);
  }

  redo(): void {
    this.revert(this.undone, this.done);
  }

  private whole(path: string[]): string[] {
    return ["bodies", this.viewer.figure.facts.name, ...path];
  }

  private revert(from: Change[], to: Change[]): void {
    void this.inTurn(async () => {
      const last = from.pop();
      if (!last) return;
      to.push(await this.save(last.path, (now) => {
        if (canonical(now) !== canonical(last.after)) throw new Error("That has since been changed elsewhere, and stays.");
        return last.before;
      }));
    });
  }

  private async save(path: string[], update: (old: unknown) => unknown): Promise<Change> {
    for (let tries = 0; tries < 3; tries++) {
      const before = valueAt(this.edits, path), after = update(before);
      const edits = { format: 1, ...(withValue(this.edits, path, after) as Data) };
      const { revision, error } = await this.ask<Report>("edits", { revision: this.revision, edits });
      if (error) throw new Error(error);
      if (revision) {
        Object.assign(this, { edits, revision });
        this.tell("Baking");
        return { path, before, after };
      }
      await this.poll();
      this.adopt();
    }
    throw new Error("The file of edits has changed and cannot be read, so this was not saved.");
  }

  private adopt(): void {
    this.edits = this.scene?.edits ?? undefined;
    this.revision = this.report.revision;
  }

  private async poll(): Promise<void> {
    const report = await this.ask<Report>(`report?since=${this.report.serial ?? 0}`), old = this.report;
    if (report.serial) {
      this.report = report;
      if (report.revision !== old.revision) this.adopt();
      if (!report.error || !this.viewer.figure) {
        const blob = new Uint8Array(await (await this.fetch("blob")).arrayBuffer());
        if (blob.length) this.viewer.load(blob);
      }
    }
    const status = this.report.error ? "Error" : "Up to date";
    if (report.serial || status !== this.status) this.tell(status);
  }

  private tell(status: string): void {
    this.status = status;
    this.viewer.changed();
  }

  /** One at a time, so that a report never overtakes an edit. */
  private inTurn(work: () => Promise<void>): Promise<unknown> {
    return (this.queue = this.queue.then(work).catch((problem: Error) => this.viewer.say(problem.message)));
  }

  private async fetch(route: string, body?: unknown): Promise<Response> {
    const address = `/${route}${route.includes("?") ? "&" : "?"}${location.search.slice(1)}`;
    const reply = await fetch(address, body ? { method: "PUT", body: JSON.stringify(body) } : {}).catch(() => undefined);
    if (reply && reply.status !== 403) return reply;
    if (this.status !== "Offline") this.tell("Offline");
    throw new Error("The studio has stopped, and new edits are not saved. Run `knead studio` again.");
  }

  private async ask<V>(route: string, body?: unknown): Promise<V> {
    return (await this.fetch(route, body)).json() as Promise<V>;
  }
}
