/** Puts the times below an element into the reader's time zone. */
export function showLocalTimes(parent) {
  const today = new Date().toDateString();
  const clock = { hour: '2-digit', minute: '2-digit', second: '2-digit', hourCycle: 'h23' };
  const short = new Intl.DateTimeFormat([], clock);
  const long = new Intl.DateTimeFormat([], { ...clock, month: 'short', day: 'numeric' });
  const full = new Intl.DateTimeFormat([], { dateStyle: 'medium', timeStyle: 'long', hourCycle: 'h23' });
  for (const time of parent.querySelectorAll('time[datetime]')) {
    const date = new Date(time.dateTime);
    time.title = full.format(date);
    if ('local' in time.dataset) time.textContent = (date.toDateString() === today ? short : long).format(date);
  }
}
