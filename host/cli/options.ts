import { InvalidArgumentError } from "commander";

function numberOption(
  kind: string,
  fits: (value: number) => boolean,
  min: number,
  max: number,
): (text: string) => number {
  return (text: string): number => {
    const value = text.trim() === "" ? NaN : Number(text);
    if (fits(value) && value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Expected ${kind} from ${min} to ${max}.`);
  };
}

export function wholeNumber(min: number, max: number): (text: string) => number {
  return numberOption("a whole number", Number.isInteger, min, max);
}

export function decimalNumber(min: number, max: number): (text: string) => number {
  return numberOption("a number", Number.isFinite, min, max);
}

export const seedNumber = wholeNumber(0, 2 ** 32 - 1);
