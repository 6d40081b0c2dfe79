// The runtime, its errors, and baked scenes.
import { Memory } from "./marshal.js";
import { type Address, type Error as Refusal, NONE, type Placement, type SceneInfo, Status } from "./native.js";

export class KneadError extends Error {
  constructor(readonly status: Status, message: string) {
    super(message);
    this.name = "KneadError";
  }
}

/** One instance of knead.wasm. Its `native` has every call of knead.h. */
export class Runtime extends Memory {
  static async from(program: BufferSource): Promise<Runtime> {
    return new Runtime((await WebAssembly.instantiate(program)).instance.exports);
  }

  /** Throws for any status but Ok. */
  check(status: Status): void {
    if (status) throw new KneadError(status, this.native.kn_status_text(status)!);
  }

  /** The same for a call that takes a kn_error. */
  attempt<T>(call: (error: Partial<Refusal>) => T): T {
    const error: Partial<Refusal> = {}, result = call(error);
    if (error.status) throw new KneadError(error.status, error.message!);
    return result;
  }

  /** Of the bytes of a .knb file, which are copied. */
  loadBlob(file: ArrayBuffer | ArrayBufferView): Blob {
    return new Blob(this, ArrayBuffer.isView(file) ? file : new Uint8Array(file));
  }
}

export class Blob {
  /** 0 once it is disposed. */
  handle: Address;
  readonly scene: SceneInfo;
  private bytes: Address;

  constructor(readonly runtime: Runtime, file: ArrayBufferView) {
    this.bytes = runtime.put(runtime.allocate(file.byteLength), file);
    try {
      this.handle = runtime.attempt((error) => runtime.native.kn_blob_load(this.bytes, file.byteLength, null, error));
    } catch (problem) {
      runtime.free(this.bytes);
      throw problem;
    }
    this.scene = runtime.native.kn_blob_scene(this.handle)!;
  }

  /** Of a body of the scene, by its index or its name. */
  indexOf(body: number | string): number {
    const index = typeof body === "string" ? this.runtime.native.kn_blob_find_body(this.handle, body) : body;
    if (index === NONE || !this.runtime.native.kn_blob_body(this.handle, index)) {
      throw new KneadError(Status.NoBody, `the scene has no body ${body}`);
    }
    return index;
  }

  placement(body: number | string): Placement {
    return this.runtime.native.kn_blob_body(this.handle, this.indexOf(body))!;
  }

  /** Any of its bodies that are left go with it. */
  dispose(): void {
    this.runtime.native.kn_blob_destroy(this.handle);
    this.runtime.free(this.bytes);
    this.handle = this.bytes = 0;
  }
}
