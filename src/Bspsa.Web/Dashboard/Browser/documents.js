// The API's JSON, as the records in Bspsa.Reports and ReportDocument.cs write it.

/**
 * @typedef {{ value: number, low: number, high: number }} Estimate
 * @typedef {{ done: number, total: number }} PairCount
 * @typedef {Record<"crashes" | "hangs" | "illegal_moves" | "bad_answers" | "time_losses" | "failed_builds", number>}
 *   Faults
 * @typedef {"unclear" | "matters" | "flat" | "at_min" | "at_max"} Influence
 * @typedef {{ elo0: number, elo1: number, llr: number, limit: number, pass_limit: number,
 *   note: string | null }} Sprt
 * @typedef {{ at: number[], elo: number[], low: number[], high: number[] }} Curve
 * @typedef {{ name: string, value: number[], low: number[] | null, high: number[] | null, curve: Curve | null }} Series
 * @typedef {{ leaders: number[], rest: string | null }} Fold
 * @typedef {Fold & { outlook: string[], next: string | null, next_on_page: string | null }} Answer
 * @typedef {{ name: string, elo100: (number | null)[], delta_theta: (number | null)[], conclusive: boolean }}
 *   Calibration
 * @typedef {{ pairs: number[], gain: Series | null, llr: Series | null, parameters: Series[] }} Paths
 * @typedef {{ format: string, text: string | null, refusal: string | null, note: string | null }} Export
 * @typedef {{ status: Status, paths: Paths, exports: Export[], written: string }} Report
 * @typedef {{ name: string, pairs: number, faulty_pairs: number, residual: number, stands_out: string | null }}
 *   Contributor
 * @typedef {{ ref: string, commit: string, subject: string | null }} Commit
 * @typedef {{ name: string, state: string, last_seen: string, pairs: number, faults: Faults, invite: string | null,
 *   tunes: TuneWorker[] }} Machine
 * @typedef {{ step: string, side: "new" | "base" | null, commit: string | null, text: string }} Build
 * @typedef {{ name: string, help: string, is_list: boolean, is_switch: boolean, group: string | null }} FieldFacts
 * @typedef {{ text: string, note: string | null }} Exported
 * @typedef {"active" | "standby" | "tune"} Role
 */

/**
 * @typedef {object} Parameter
 * @property {string} name
 * @property {"int" | "float"} type
 * @property {number} start
 * @property {number} value
 * @property {number} shipped
 * @property {number | null} low
 * @property {number | null} high
 * @property {number} min
 * @property {number} max
 * @property {Estimate | null} elo
 * @property {Influence | null} influence
 * @property {string | null} label
 * @property {string[]} choices
 * @property {string[]} sites
 * @property {number | null} best_guess
 */

/**
 * @typedef {object} Match
 * @property {string} name
 * @property {string} state
 * @property {PairCount} pairs
 * @property {number[]} pentanomial
 * @property {number} elo
 * @property {number} elo95
 * @property {boolean} is_measured
 * @property {number | null} elo_at_least
 * @property {number | null} elo_at_most
 * @property {number} los
 * @property {Sprt | null} sprt
 * @property {"pending" | "passed" | "failed" | "stronger" | "weaker" | "inconclusive"} verdict
 * @property {Faults} faults
 * @property {string[] | null} block
 * @property {string[]} warnings
 */

/**
 * @typedef {object} Improvement
 * @property {"tuning" | "committing" | "testing" | "confirming" | "done"} step
 * @property {Match["verdict"]} verdict
 * @property {string | null} branch
 * @property {number} hours
 * @property {number} seconds_spent
 * @property {{ tuning: string, test: string, longer_test: string }} limits
 * @property {string[]} plan
 * @property {string[]} outcome
 * @property {Match | null} test
 * @property {Match | null} longer_test
 * @property {{ path: string, number: number, before: string, after: string, elo: number | null }[]} lines
 * @property {string[]} proved
 * @property {string[]} unproved
 */

/**
 * @typedef {object} TuneWorker
 * @property {Build | null} build
 * @property {string} name
 * @property {string} tune
 * @property {string} state
 * @property {string | null} reason
 * @property {number} playing
 * @property {number} pairs
 * @property {number | null} pairs_per_second
 * @property {number} clock_scale
 * @property {Faults} faults
 */

/**
 * @typedef {object} Status
 * @property {Build | null} build
 * @property {number | null} pairs_asked
 * @property {string} name
 * @property {string} state
 * @property {string} method
 * @property {string} player
 * @property {string | null} created
 * @property {number} priority
 * @property {number | null} hours
 * @property {number | null} seconds_spent
 * @property {Improvement | null} improvement
 * @property {string | null} reason
 * @property {PairCount} pairs
 * @property {number | null} pairs_per_second
 * @property {number | null} seconds_left
 * @property {number[]} pentanomial
 * @property {Faults} faults
 * @property {Estimate | null} gain
 * @property {Parameter[]} parameters
 * @property {Match | null} match
 * @property {Match | null} verification
 * @property {Match | null} commit_test
 * @property {string | null} limit
 * @property {string | null} then
 * @property {boolean} is_unattended
 * @property {TuneWorker[]} workers
 * @property {Contributor[]} contributors
 * @property {Commit | null} source
 * @property {Commit | null} base_source
 * @property {Answer | null} answer
 * @property {Calibration[]} calibration
 * @property {string[]} notes
 * @property {string[]} warnings
 * @property {{ kind: string, pair: number, report: string }[]} fault_reports
 */

/**
 * Where a view gets what the status does not hold: from the server, or from inside a report.
 * @typedef {object} Source
 * @property {string[]} formats
 * @property {(name: string, places: number[]) => Promise<Paths>} paths
 * @property {(name: string, format: string) => Promise<Exported>} exported
 */
