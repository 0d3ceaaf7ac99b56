/** @import { Parameter } from "./documents.js" */

const grouped = new Intl.NumberFormat("en-GB");
const threeDigits = new Intl.NumberFormat("en-GB", { maximumSignificantDigits: 3 });
const abbreviated = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });

/** @param {number} value */
export const count = value => grouped.format(value);

/** @param {number} value */
export const compact = value => abbreviated.format(value).replace("K", "k");

/** @param {number} value */
export const significant = value => threeDigits.format(value);

/** @param {number} value @param {string} noun */
export const counted = (value, noun) => `${count(value)} ${noun}${value === 1 ? "" : "s"}`;

/** With a true minus, which is as wide as a plus. @param {number} value */
export const plain = value => String(value).replaceAll("-", "−");

/** A choice by its name. @param {Parameter} parameter @param {number} value */
export const named = ({ choices }, value) => choices[value] ?? plain(value);

/** @param {number} value @param {number} decimals */
export function fixed(value, decimals) {
  const size = Math.abs(value).toFixed(decimals);
  return value < 0 && Number(size) > 0 ? `−${size}` : size;
}

/** @param {number} elo */
export const signed = elo => `${elo >= 0.05 ? "+" : ""}${fixed(elo, 1)}`;

/** With digits enough for the parameter's range. @param {Parameter} parameter @param {number} value */
export function scaled({ type, min, max }, value) {
  return fixed(value, type === "int" ? 0 : Math.max(0, 2 - Math.floor(Math.log10(max - min))));
}

/** @param {number} seconds */
export function duration(seconds) {
  const whole = Math.ceil(seconds);
  const [days, hours, minutes] = [whole / 86400, whole / 3600 % 24, whole / 60 % 60].map(Math.floor);
  return days > 0 ? `${count(days)} d ${hours} h`
    : hours > 0 ? `${hours} h ${minutes} min`
    : minutes > 0 ? `${minutes} min ${whole % 60} s`
    : `${whole} s`;
}

/** In the reader's time zone. @param {string} time */
export const moment = time => new Date(time).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
