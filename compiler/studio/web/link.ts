// The page's link to `knead studio`: reports of bakes, settings, errands, and edits with their undo.
import { Viewer } from "./viewer";

export type Point = number[];
export type Keys = [time: number, ratio: number][];
export type Graph = { period: number; along: Keys | null; through: Keys | null; across: Keys | null };
export type Waypoint = { time: number; position?: Point; rotation?: Point };
export type Slider = { name: string; kind: string; value: string; usual: string; saved?: string; range?: Point };

export type Progress = { share: number; work: string };
export type Errand = Progress & { state: "idle" | "running" | "done" | "failed"; body: string; log: string };
export type ErrandName = "training" | "export";

export interface BodyDescription {
  muscles: (Graph & { speed: number })[];
  trajectory: { items: Waypoint[]; hold: number } | null;
  /** `true` stands for what is not one number or word. */
  material: Record<string, number | string | true | undefined>;
  /** The names of its fields. */
  has: string[];
  gait_file: string | null;
  is_woven: boolean;
}

export interface Description {
  file: string | null;
  edits: Data | null;
  sliders: Slider[];
  presets: Record<string, string[] | undefined>;
  bodies: BodyDescription[];
}

interface Report {
  serial?: number;
  error?: string;
  warnings?: string;
  revision?: string;
  settings?: string[];
  scene?: Description;
}

type News = Record<ErrandName, Errand> & { baking?: Progress; report?: Report };
type Data = { [name: string]: unknown };
type Change = { path: string[]; before: unknown; after: unknown };

const MILLISECONDS_BETWEEN_POLLS = 100;
const MILLISECONDS_FOR_A_SETTING = 600; // after which a slider that is still moving cancels its last bake
const IDLE: Errand = { state: "idle", share: 0, work: "", body: "", log: "" };

function pause(milliseconds: number): Promise<unknown> {
  return new Promise((wake) => setTimeout(wake, milliseconds));
}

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
  baking?: Progress;
  errands: Record<ErrandName, Errand> = { training: IDLE, export: IDLE };
  /** The values of sliders that are not saved, by name. */
  tried = new Map<string, string>();
  readonly done: Change[] = [];
  readonly undone: Change[] = [];
  private edits: unknown;
  private revision?: string;
  private hasUnsentSettings = false;
  private settingsSentAt = 0;
  private queue = Promise.resolve(true);

  constructor(private readonly viewer: Viewer) {}

  get scene(): Description | undefined {
    return this.report.scene;
  }

  /** The chosen one. */
  get body(): BodyDescription | undefined {
    return this.scene?.bodies[this.viewer.body];
  }

  /** Never ends. */
  async watch(): Promise<void> {
    for (;;) {
      await this.inTurn(() => this.poll());
      await pause(MILLISECONDS_BETWEEN_POLLS);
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
      await pause(hands ? 10 : error ? 2000 : 200);
    }
  }

  /** The next poll sends them. */
  set(tried: Map<string, string>): void {
    this.tried = tried;
    this.hasUnsentSettings = true;
    this.tell("Baking");
  }

  /** Starts or stops an errand, after the edits that were made before. False if it is refused. */
  send(name: ErrandName, wanted: object): Promise<boolean> {
    return this.inTurn(async () => {
      await this.sendSettings();
      const errand = await this.ask<Errand & { error?: string }>(name, wanted);
      if (errand.error) throw new Error(errand.error);
      this.errands = { ...this.errands, [name]: errand };
      this.viewer.changed();
    });
  }

  /** Undefined if it fails or is stopped. */
  async export(wanted: object): Promise<Blob | undefined> {
    if (!(await this.send("export", wanted))) return undefined;
    while (this.errands.export.state === "running") await pause(MILLISECONDS_BETWEEN_POLLS);
    if (this.errands.export.state === "failed") this.viewer.say("The export has failed. Its panel says why.");
    return this.errands.export.state === "done" ? (await this.fetch("export")).blob() : undefined;
  }

  /** The saved edit at a path within the chosen body's. */
  read<V>(...path: string[]): V | undefined {
    return valueAt(this.edits, this.whole(path)) as V | undefined;
  }

  /** `update` may run again, on what another tab has saved meanwhile. True once it is saved. */
  change<V>(path: string[], update: (old: V | undefined) => V | undefined): Promise<boolean> {
    return this.changeWhole(this.whole(path), update);
  }

  /** The same, for a path from the top of the file. */
  changeWhole<V>(path: string[], update: (old: V | undefined) => V | undefined): Promise<boolean> {
    return this.inTurn(async () => {
      this.done.push(await this.save(path, (old) => update(old as V | undefined)));
      this.undone.length = 0;
    });
  }

  undo(): void {
    this.revert(this.done, this.undone);
  }

  redo(): void {
    this.revert(this.undone, this.done);
  }

  /** From the top of the file, for a path within the chosen body's edits. */
  whole(path: string[]): string[] {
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
      await this.take(await this.ask<Report>("report")); // which waits for the bake
      this.adopt();
    }
    throw new Error("The file of edits has changed and cannot be read, so this was not saved.");
  }

  private adopt(): void {
    this.edits = this.scene?.edits ?? undefined;
    this.revision = this.report.revision;
  }

  private async sendSettings(): Promise<void> {
    if (!this.hasUnsentSettings) return;
    [this.hasUnsentSettings, this.settingsSentAt] = [false, performance.now()];
    await this.ask("settings", [...this.tried].map((pair) => pair.join("=")));
  }

  private async poll(): Promise<void> {
    const { baking, report, ...errands } = await this.ask<News>(`news?since=${this.report.serial ?? 0}`), old = this.errands;
    Object.assign(this, { baking, errands });
    if (report) await this.take(report);
    const isBaking = baking || this.hasUnsentSettings, status = isBaking ? "Baking" : this.report.error ? "Error" : "Up to date";
    const hasErrandNews = errands.training.state !== old.training.state || errands.export.state !== old.export.state;
    if (report || hasErrandNews || status !== this.status) this.tell(status);
    if (!baking || performance.now() - this.settingsSentAt > MILLISECONDS_FOR_A_SETTING) await this.sendSettings();
  }

  private async take(report: Report): Promise<void> {
    const wantsBlob = !report.error || !this.viewer.figure;
    const blob = wantsBlob ? new Uint8Array(await (await this.fetch("blob")).arrayBuffer()) : undefined;
    const isNewFile = report.revision !== this.report.revision;
    this.report = report;
    if (isNewFile) this.adopt();
    if (!this.hasUnsentSettings) { // the command line or another tab may have set some
      this.tried = new Map(report.settings!.map((each) => [each.split("=", 1)[0], each.slice(each.indexOf("=") + 1)]));
    }
    if (blob?.length) this.viewer.load(blob);
  }

  private tell(status: string): void {
    this.status = status;
    this.viewer.changed();
  }

  /** One at a time, so that a report never overtakes an edit. False if the work fails. */
  private inTurn(work: () => Promise<void>): Promise<boolean> {
    return (this.queue = this.queue.then(work).then(() => true, (problem: Error) => (this.viewer.say(problem.message), false)));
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
