interface Polar {
  remembered(name: string): { entries(): { key: string }[]; note(entry: { key: string }): void };
  corrections: {
    offered(signature: string | null): object[];
    note(stored: import("./corrections.mjs").Entry & { from: string | null }): void;
  };
}
