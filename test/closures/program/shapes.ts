// A module of the user's own, which workers never load.
export const UNIT = 10;
export const pending = new Promise(() => {});

export function scale(n: number): number {
  return n * UNIT;
}

export class Shape {
  static made = 0;
  static readonly kinds = new Map([["square", 4]]);
  name: string;

  constructor(name: string) {
    this.name = name;
    Shape.made++;
  }

  describe(): string {
    return `a ${this.name}`;
  }

  static square(side: number): Square {
    return new Square(side);
  }
}

export class Square extends Shape {
  side: number;

  constructor(side: number) {
    super("square");
    this.side = side;
  }

  get area(): number {
    return this.side ** 2;
  }

  override describe(): string {
    return `${super.describe()} of ${scale(this.area)}`;
  }
}

export default function greet(name: string): string {
  return `hello ${name}`;
}
