/** @import { Exported } from "./documents.js" */
import { askForToken, storedToken } from "./token.js";

const patienceMs = { GET: 60_000, POST: 360_000 };

/** The server did not answer. */
export class Unreachable extends Error {}

/** The user would not give the token. */
export class Locked extends Error {}

/** The server said why it would not. */
export class Refused extends Error {
  /** @param {number} status @param {string[]} errors */
  constructor(status, errors) {
    super(errors.join("\n"));
    this.status = status;
    this.errors = errors;
  }
}

/** @param {string} name */
export const tunePath = name => `api/tunes/${encodeURIComponent(name)}`;

/** @param {string} path */
export async function read(path) {
  return JSON.parse(await request("GET", path));
}

/** @param {"GET" | "POST"} method @param {string} path @param {object} [body] */
export async function request(method, path, body) {
  return (await requestWithNote(method, path, body)).text;
}

/** @param {"GET" | "POST"} method @param {string} path @param {object} [body] @returns {Promise<Exported>} */
export async function requestWithNote(method, path, body) {
  const token = storedToken();
  const { status, text, note } = await send(method, path, token, body);
  if (status === 401) {
    const refusal = token && (errorsIn(text)?.[0] ?? "that token was refused");
    if ((storedToken() ?? token) === token && !await askForToken(refusal)) {
      throw new Locked(refusal ?? "this needs the token, which `bspsa token` prints");
    }
    return requestWithNote(method, path, body);
  }
  if (status >= 400) {
    throw new Refused(status, errorsIn(text) ?? [`the server answered ${status}`]);
  }
  return { text, note };
}

/** @param {"GET" | "POST"} method @param {string} path @param {string | null} token @param {object} [body] */
async function send(method, path, token, body) {
  try {
    const response = await fetch(path, {
      method,
      body: body && JSON.stringify(body),
      headers: token === null ? {} : { Authorization: `Bearer ${token}` },
      signal: AbortSignal.timeout(patienceMs[method]),
    });
    return { status: response.status, text: await response.text(), note: response.headers.get("Bspsa-Note") };
  } catch (cause) {
    throw new Unreachable("the server is not answering", { cause });
  }
}

/** @param {string} text @returns {string[] | null} */
function errorsIn(text) {
  try {
    return JSON.parse(text).errors;
  } catch {
    // A proxy answered, in its own words.
    return null;
  }
}
