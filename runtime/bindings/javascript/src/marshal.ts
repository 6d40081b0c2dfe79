// Carries arguments into WebAssembly's memory and results out, by the tables of native.ts.
import { type Address, type Native, SIGNATURES, STRUCTS } from "./native.js";

/** A scalar or a struct; the length of an array, or 0; and for a pointer, which way its data goes. */
export type Form = [type: string, count: number, way?: "in" | "out"];

type Members = Record<string, unknown>;
type Export = (...numbers: (number | bigint)[]) => number;
type Accessors = Record<string, (at: number, ...rest: unknown[]) => unknown>;
type Layout = { size: number; alignment: number; offsets: Record<string, number> };
type ArrayClass<T> = { new (buffer: ArrayBuffer): T; BYTES_PER_ELEMENT: number };

const SIZES: Record<string, number> = { Bool: 1, Uint8: 1, Uint16: 2, Uint32: 4, Float32: 4, Float64: 8, BigUint64: 8 };
const layouts = new Map<string, Layout>();

const roundUp = (value: number, unit: number) => Math.ceil(value / unit) * unit;

function layoutOf([type, count]: Form): Layout {
  if (type === "text") return { size: count || 4, alignment: count ? 1 : 4, offsets: {} };
  let own = layouts.get(type);
  if (!own) {
    own = { size: SIZES[type] ?? 0, alignment: SIZES[type] ?? 1, offsets: {} };
    for (const [name, form] of Object.entries(STRUCTS[type] ?? {})) {
      const { size, alignment } = layoutOf(form);
      own.offsets[name] = roundUp(own.size, alignment);
      own.size = own.offsets[name] + size;
      own.alignment = Math.max(alignment, own.alignment);
    }
    own.size = roundUp(own.size, own.alignment);
    layouts.set(type, own);
  }
  return count ? { ...own, size: own.size * count } : own;
}

/** In bytes, of a struct of native.ts. */
export const sizeOf = (struct: string): number => layoutOf([struct, 0]).size;

/** Whatever is read from it is copied, since it may move. */
export class Memory {
  /** A struct that is left partly out has its defaults. One that a call fills is an object of yours. */
  readonly native: Native;
  private cached = new DataView(new ArrayBuffer(0));

  constructor(private readonly exports: WebAssembly.Exports) {
    const calls = Object.entries(SIGNATURES).map(([name, forms]) =>
      [name, (...given: unknown[]) => this.call(name, forms, given)]);
    this.native = Object.fromEntries(calls) as Native;
    this.exported("_initialize")();
  }

  allocate(size: number): Address {
    const address = this.exported("malloc")(size + 1) >>> 0;
    if (!address) throw new RangeError("WebAssembly is out of memory");
    return address;
  }

  free(address: Address): void {
    this.exported("free")(address);
  }

  /** Lends some bytes for the time of a function. */
  borrow<T>(size: number, use: (address: Address) => T): T {
    const address = this.allocate(size);
    try {
      return use(address);
    } finally {
      this.free(address);
    }
  }

  /** A view, which lasts until the next call. */
  bytes(address: Address, size: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.view.buffer, address, size);
  }

  put(address: Address, data: ArrayBufferView): Address {
    this.bytes(address, data.byteLength).set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength));
    return address;
  }

  copy<T>(kind: ArrayClass<T>, address: Address, count: number): T {
    return new kind(this.bytes(address, count * kind.BYTES_PER_ELEMENT).slice().buffer);
  }

  read<T>(address: Address, [type, count]: Form): T {
    const { size, offsets } = layoutOf([type, 0]);
    if (type === "text") return this.text(count ? address : this.view.getUint32(address, true)) as T;
    if (count) return Array.from({ length: count }, (_, i) => this.read(address + i * size, [type, 0])) as T;
    if (type === "Bool") return (this.view.getUint8(address) !== 0) as T;
    if (!STRUCTS[type]) return (this.view as unknown as Accessors)[`get${type}`](address, true) as T;
    return Object.fromEntries(Object.entries(STRUCTS[type]).map(([name, form]) =>
      [name, this.read(address + offsets[name], form)])) as T;
  }

  write(address: Address, [type, count]: Form, value: unknown): void {
    const { size, offsets } = layoutOf([type, 0]);
    if (value === undefined || type === "text") return;
    if (count) {
      const items = Array.from(value as ArrayLike<unknown>);
      if (items.length !== count) throw new TypeError(`expected ${count} numbers, not ${JSON.stringify(items)}`);
      items.forEach((item, i) => this.write(address + i * size, [type, 0], item));
    } else if (type === "Bool") {
      this.view.setUint8(address, Number(!!value));
    } else if (!STRUCTS[type]) {
      (this.view as unknown as Accessors)[`set${type}`](address, value, true);
    } else {
      for (const [name, member] of Object.entries(value as Members)) {
        if (!(name in offsets)) throw new TypeError(`${type} has no ${name}; it has ${Object.keys(offsets).join(", ")}`);
        this.write(address + offsets[name], STRUCTS[type][name], member);
      }
    }
  }

  private get view(): DataView<ArrayBuffer> {
    const { buffer } = this.exports.memory as WebAssembly.Memory;
    return this.cached.buffer === buffer ? this.cached : (this.cached = new DataView(buffer));
  }

  private exported(name: string): Export {
    return this.exports[name] as Export;
  }

  private text(address: Address): string | null {
    const rest = new Uint8Array(this.view.buffer, address);
    return address ? new TextDecoder().decode(rest.subarray(0, rest.indexOf(0))) : null;
  }

  private place(form: Form, value: unknown, take: (size: number) => Address): Address {
    const [type, count, way] = form;
    if (type === "text") {
      const text = new TextEncoder().encode(`${value as string}\0`);
      return this.put(take(text.length), text);
    }
    const { size } = layoutOf(form), address = take(size);
    this.bytes(address, size).fill(0);
    if (STRUCTS[type]?.size) {
      this.view.setUint32(address, size, true);
      this.exported(`kn_init${type.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)}`)?.(address, size);
    }
    if (way !== "out" || !count) this.write(address, form, way === "out" ? {} : value);
    return address;
  }

  /** A struct is passed by its address, and returned at one that comes first. */
  private call(name: string, [result, ...parameters]: Form[], given: unknown[]): unknown {
    const taken: Address[] = [], take = (size: number) => taken[taken.push(this.allocate(size)) - 1];
    try {
      const numbers = parameters.map((form, i) =>
        given[i] !== null && (typeof given[i] === "object" || form[0] === "text")
          ? this.place(form, given[i], take) : (given[i] ?? 0) as number);
      const returned = STRUCTS[result[0]] && !result[2] ? [take(sizeOf(result[0]))] : [];
      const value = this.exported(name)(...returned, ...numbers);
      parameters.forEach((form, i) => {
        if (form[2] === "out" && given[i] && typeof given[i] === "object") {
          Object.assign(given[i], this.read(numbers[i], form));
        }
      });
      return returned.length ? this.read(returned[0], result) : this.convert(result, value);
    } finally {
      taken.forEach((address) => this.free(address));
    }
  }

  private convert(form: Form, value: number): unknown {
    if (form[2]) return value ? this.read(value >>> 0, form) : null;
    switch (form[0]) {
      case "text": return this.text(value >>> 0);
      case "Bool": return value !== 0;
      case "BigUint64": return BigInt.asUintN(64, BigInt(value));
      case "Uint32": return value >>> 0;
      default: return value;
    }
  }
}
