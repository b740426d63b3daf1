// Runs the jobs that are too long for the caller's thread. It is ended from outside, so it never looks up.
import { host } from "#host";
import { type Job, slicesOf } from "./job.js";
import { load } from "./library.js";

const millisecondsBetweenReports = 20;

host.serve((message, reply) => {
  const { module, job } = message as { module: WebAssembly.Module; job: Job };
  load(module)
    .then((library) => {
      let reported = -Infinity;
      for (const progress of slicesOf(library, job)) {
        if (!progress.status && !progress.output.length && performance.now() - reported < millisecondsBetweenReports)
          continue;
        reply(progress);
        reported = performance.now();
      }
    })
    .catch((error: unknown) => reply({ failure: String(error) }));
});
