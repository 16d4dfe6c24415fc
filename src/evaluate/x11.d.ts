// The part of the package x11 that is used here; it has no types of its own.
declare module "x11" {
  /** Returns true to say that an error is dealt with. */
  export type Callback<Reply> = (error: Error | null | undefined, reply: Reply) => boolean;

  export interface Geometry {
    readonly width: number;
    readonly height: number;
  }

  export interface Resources {
    QueryClientIds(specs: { client: number; mask: number }[], done: Callback<{ value: number[] }[]>): void;
  }

  export interface Client {
    on(event: "error" | "end", listener: () => void): void;
    terminate(): void;
    require(extension: "res", done: Callback<Resources>): void;
    AllocID(): number;
    QueryTree(window: number, done: Callback<{ children: number[] }>): void;
    GetWindowAttributes(window: number, done: Callback<{ mapState: number; klass: number }>): void;
    GetGeometry(window: number, done: Callback<Geometry>): void;
    TranslateCoordinates(from: number, to: number, x: 0, y: 0, done: Callback<{ destX: number; destY: number }>): void;
    GetImage(
      format: number,
      window: number,
      x: number,
      y: number,
      width: number,
      height: number,
      planes: number,
      done: Callback<{ data: Buffer }>,
    ): void;
    InternAtom(onlyIfExists: boolean, name: string, done: Callback<number>): void;
    GetProperty(
      remove: 0,
      window: number,
      name: number,
      type: 0,
      offset: 0,
      length: number,
      done: Callback<{ data: Buffer }>,
    ): void;
    GetKeyboardMapping(first: number, count: number, done: Callback<number[][]>): void;
    CreateWindow(
      id: number,
      parent: number,
      x: number,
      y: number,
      width: number,
      height: number,
      border: 0,
      depth: 0,
      windowClass: 0,
      visual: 0,
      values: object,
    ): void;
    MapWindow(window: number): void;
    MoveWindow(window: number, x: number, y: number): void;
    DestroyWindow(window: number): void;
    ClearArea(window: number, x: 0, y: 0, width: 0, height: 0, exposures: 1): void;
    SendEvent(window: number, propagate: 0, mask: number, event: object): void;
  }

  export interface Server {
    readonly client: Client;
    readonly screen: readonly { root: number; root_depth: number }[];
    readonly min_keycode: number;
    readonly max_keycode: number;
  }

  const x11: {
    createClient(options: object, done: Callback<Server>): Client;
    readonly eventMask: Readonly<Record<"KeyPress" | "KeyRelease", number>>;
  };
  export default x11;
}
