// Follows a coordinator: its status every two seconds, and its placement when that has changed.

const POLL_TIME = 2000;
const PATIENCE = 60000;

class Unauthorised extends Error {}

const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

function showLink(kind, text) {
  Object.assign(byId("link"), { hidden: false, className: `link ${kind}`, textContent: text });
}

function askForToken(wasRefused) {
  const [form, input] = [byId("token-form"), byId("token")];
  showLink("waiting", "Locked");
  byId("token-refused").hidden = !wasRefused;
  form.hidden = false;
  document.querySelector("main").hidden = true;
  input.focus();
  return new Promise((resolve) => {
    form.onsubmit = (event) => {
      event.preventDefault();
      form.hidden = true;
      resolve(input.value.trim());
      input.value = "";
    };
  });
}

async function ask(route, token) {
  // A header can hold nothing else, and fetch would throw as if the network were down.
  if (/[^ -~]/.test(token)) throw new Unauthorised();
  const response = await fetch(route, {
    headers: token ? { Authorization: `Bearer ${token}` } : {},
    cache: "no-store",
    signal: AbortSignal.timeout(PATIENCE),
  });
  if (response.status === 401) throw new Unauthorised();
  if (!response.ok) throw new Error(`the coordinator answered ${response.status}`);
  return response.json();
}

/** The token stays in this function's memory alone: in no address, cookie or storage. */
async function followCoordinator(report, needsToken) {
  let [token, shown, hasEnded] = [needsToken ? await askForToken(false) : "", undefined, false];
  for (;;) {
    const start = performance.now();
    try {
      const status = await ask("live/status", token);
      document.querySelector("main").hidden = false;
      const best = String([status.height, status.history.at(-1), status.containers, status.link_length]);
      if (best !== shown) {
        report.showScene(await ask("live/scene", token));
        shown = best;
      }
      report.showStatus(status);
      hasEnded = Boolean(status.stopped);
      showLink(hasEnded ? "ended" : "running", hasEnded ? "Finished" : "Live");
    } catch (error) {
      if (error instanceof Unauthorised) {
        token = await askForToken(token !== "");
        continue;
      }
      showLink("waiting", "No answer; trying again");
    }
    // The coordinator exits soon after its run, and there is nothing more to hear.
    if (hasEnded) return;
    // A large scene is slow to make and to draw, so it is asked for less often.
    await sleep(Math.max(POLL_TIME, 4 * Math.min(performance.now() - start, 5000)));
    while (document.hidden) await sleep(POLL_TIME / 4);
  }
}
