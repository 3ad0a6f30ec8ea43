export class Cat {
  readonly name: string;
  readonly age: number;

  constructor(name: string, age: number) {
    this.name = name;
    this.age = age;
  }

  greet(): string {
    return `${this.name} says meow`;
  }
}

export function parseCat(line: string): Cat {
  const [name, age] = line.split(",");
  return new Cat(name, Number(age));
}
