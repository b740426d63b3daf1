// A machine that runs out of memory is stopped in the middle of an instruction, and can show nothing. A run is repeatable,
// so a second machine finds the step that fails, and a third stops just before it.
import type { Machine } from "esovm";

const mostSteps = 5_000_000;

/** `start` makes the machine anew, with all the input that it had. It had done `work` with memory to spare. */
export function machineBeforeExhaustion(start: () => Machine | undefined, work: number): Machine | undefined {
  function replay(most: number): { machine?: Machine; steps: number } {
    const machine = start();
    let isGoing = true;
    while (machine && isGoing && machine.work < work) {
      isGoing = machine.run(Math.min(work - machine.work, 200_000)) === "paused";
      machine.takeOutput();
    }
    let steps = 0;
    for (; isGoing && steps < most && machine?.step() === "paused"; steps++) machine.takeOutput();
    return { machine, steps };
  }
  const { machine, steps } = replay(mostSteps);
  machine?.free();
  return replay(steps).machine;
}
