const IN_FULL = { dateStyle: 'medium', timeStyle: 'long', hourCycle: 'h23' };

/** Puts the times below an element into the reader's time zone. */
export function showLocalTimes(parent) {
  const today = new Date().toDateString();
  const clock = { hour: '2-digit', minute: '2-digit', second: '2-digit', hourCycle: 'h23' };
  const short = new Intl.DateTimeFormat([], clock);
  const long = new Intl.DateTimeFormat([], { ...clock, month: 'short', day: 'numeric' });
  const full = new Intl.DateTimeFormat([], IN_FULL);
  for (const time of parent.querySelectorAll('time[datetime]')) {
    const date = new Date(time.dateTime);
    time.title = full.format(date);
    if ('local' in time.dataset) time.textContent = (date.toDateString() === today ? short : long).format(date);
  }
}

/** A time on the clock of a zone, or on the reader's where the browser does not know that zone. */
export function inZone(time, timeZone) {
  try {
    return new Date(time).toLocaleString([], { ...IN_FULL, timeZone });
  } catch {
    return new Date(time).toLocaleString([], IN_FULL);
  }
}
