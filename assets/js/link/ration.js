// Safari throws after 100 calls to the history in 30 seconds, which a held key reaches in three.
// These allow at most 95.
const BURST = 20;
const INTERVAL = 400;

// `request` runs `write` at once while calls are few, and otherwise once, when its turn comes.
export function rationed(write) {
  let [allowance, counted, timer] = [BURST, Date.now(), null];
  function cancel() {
    clearTimeout(timer);
    timer = null;
  }
  function request() {
    cancel();
    allowance = Math.min(BURST, allowance + Math.max(0, Date.now() - counted) / INTERVAL);
    counted = Date.now();
    if (allowance < 1) {
      timer = setTimeout(request, Math.ceil((1 - allowance) * INTERVAL));
    } else {
      allowance -= 1;
      write();
    }
  }
  return { request, cancel, isWaiting: () => timer !== null };
}
