"""A judge that is not about chess: which of two PID controllers holds an oven nearer to its target?"""

import json
import math
import random
import sys

STEP = 0.1  # seconds
DELAY = 5  # steps before the heater obeys


def cost(gains, seed):
    """The summed error and heater wear over one run. The seed fixes the oven, the draught and the noise."""
    dice = random.Random(seed)
    lag, draught = dice.uniform(3, 5), dice.uniform(-0.5, 0.5)
    powers = [0.0] * DELAY
    element = oven = integral = total = 0.0
    last_reading = 0.0
    for step in range(300):
        reading = oven + dice.gauss(0, 0.002)
        error = 1 - reading
        integral += error * STEP
        slope = (reading - last_reading) / STEP
        last_reading = reading
        power = gains["Kp"] * error + gains["Ki"] * integral - gains["Kd"] * slope
        powers.append(max(0.0, min(3.0, power)))
        element += (powers[step] - element) * STEP
        oven += (element + (draught if step >= 150 else 0) - oven) * STEP / lag
        total += abs(1 - oven) * STEP + 0.02 * abs(powers[-1] - powers[-2])
    return total


for line in sys.stdin:
    question = json.loads(line)

    # Both sides face the same luck, as both sides of a pair of games play the same opening.
    plus, minus = (cost(question[side], question["seed"]) for side in ("plus", "minus"))
    w = max(-2, min(2, math.log(minus / plus)))
    print(json.dumps({"id": question["id"], "w": w}), flush=True)
