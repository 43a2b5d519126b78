// What modules use of plotly.js, which the page loads beside them.

interface Drawn {
  data: object[];
  layout: Record<string, unknown>;
}

interface Plot extends HTMLElement, Partial<Drawn> {}

declare const Plotly: {
  toImage(figure: Drawn, options: object): Promise<string>;
  downloadImage(figure: Drawn, options: object): Promise<string>;
};
