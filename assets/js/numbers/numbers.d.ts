/** `edited` while it holds typing that the page must not overwrite. */
type NumberField = HTMLInputElement & { edited?: boolean };

interface Polar {
  numbers: {
    /** A field as components/page/numbers.py makes it, for the parts that scripts draw. */
    make(properties: object, expected?: { whole?: boolean; least?: number }): NumberField;
    /** Show a number, or nothing. Text is a number as links and JSON write it. */
    put(field: NumberField, value: number | string | null): void;
    /** The number as links and JSON write it: "" for a blank, and null while it is not plain. */
    value(field: NumberField): string | null;
  };
}
