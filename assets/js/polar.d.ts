// What modules may use of the classic scripts. To add to it, declare `interface Polar` again in a
// `.d.ts` file beside your module, under a name that no module has.

/** Keys of the link, or places in their lists, as in {x: "cost", w: {2: 80}}. "" is the default. */
type Changes = Record<string, string | number | Record<number, string | number>>;

/** A trace's new coordinates, with null for a gap. */
type Move = {
  uid: string;
  x: (number | null)[];
  y: (number | null)[];
  text?: string[];
  textposition?: string;
  name?: string;
};

interface Polar {
  actions: {
    say(text: string): void;
    copyLink(link: string, meaning?: string): Promise<void>;
    save(path: string, name?: string): Promise<void>;
    offer(file: Blob, name?: string): void;
  };
  address: {
    root: string;
    get(key: string): string;
    query(extra?: Record<string, string>): string;
    change(changes: Changes): void;
    replace(changes: Changes): void;
    record(): void;
    go(where: { to?: string; changes?: Changes; fresh?: boolean }): void;
    page(): HTMLElement | null;
  };
  elements: {
    make(name: string, properties?: object, ...children: (Node | string | null)[]): HTMLElement;
    button(label: string, onclick: (event: MouseEvent) => void, look?: string): HTMLButtonElement;
    place(name: string): HTMLElement | null | undefined;
    open(title: string, ...children: (Node | string)[]): Promise<boolean>;
    confirm(title: string, text: string, verb: string): Promise<boolean>;
    tell(title: string, ...texts: string[]): Promise<boolean>;
  };
  ahead: {
    slide(slider: HTMLInputElement, from: { at: number; shown: boolean }): void;
    chase(): void;
    stop(): void;
  };
  overlay: {
    /** Show the traces with these uids at these coordinates, in place of Plotly's own drawing. */
    draw(plot: HTMLElement, moves: Move[]): void;
    /** Likewise, for what is under the pointer: no answer moves these until the plot is cleared. */
    hold(plot: HTMLElement, moves: Move[]): void;
    /** Hand the drawing back to Plotly. */
    clear(plot: HTMLElement): void;
  };
  scene: {
    move(): void;
    settle(delay?: number): void;
    cancel(): void;
    path(kind: string, more?: Record<string, string>): string;
    paint(answer: object, state: string): void;
  };
  server: {
    get(
      path: string,
      signal?: AbortSignal,
      onHeaders?: (all: Headers) => void,
    ): Promise<object | null>;
    post(path: string, body: object, options?: { signal?: AbortSignal }): Promise<unknown>;
  };
  theme: { current(): "light" | "dark"; toggle(): void };
}

declare var polar: Polar;

interface DocumentEventMap {
  "polar:page": CustomEvent<HTMLElement>;
  "polar:drawn": CustomEvent<{ kind: "moves" | "scene"; state: string }>;
}
