package dev.stoker.gateway.resources.status;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.ApplicationStatus.Driver;
import dev.stoker.events.ApplicationStatus.StartDeadline;
import dev.stoker.events.Reason;
import dev.stoker.gateway.resources.model.ObjectTimes;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.gateway.resources.model.SparkObjectSpec;
import dev.stoker.gateway.resources.status.CurrentStatus.Phase;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The status of Apache's operator. Its history is derived from the current attempt's times, and the previous
 * attempt's goes into {@code previousAttemptSummary}, so it stays small. As there, the last state says only whether the
 * driver pod is kept, and the outcome is the entry before it.
 */
final class ApacheStatusFormat implements StatusFormat {
    private static final String RELEASED = "ResourceReleased";
    private static final String RETAINED = "TerminatedWithoutReleaseResources";
    private static final String EXECUTORS_TIMED_OUT = "ExecutorsStartTimedOut";
    private static final Set<String> BEFORE_START = Set.of("", "Submitted", "ScheduledToRestart", "DriverRequested");

    private record Status(
            Transition currentState,
            Map<Integer, Transition> stateTransitionHistory,
            AttemptSummary currentAttemptSummary,
            @Nullable AttemptSummary previousAttemptSummary) {}

    private record Transition(
            String currentStateSummary,
            String lastTransitionTime,
            @Nullable String message) {
        static Transition to(String state, Instant at, @Nullable String message) {
            String text = message == null || message.isEmpty() ? null : StatusJson.message(message, "");
            return new Transition(state, ObjectTimes.format(at), text);
        }

        Transition withMessage(String text) {
            return new Transition(currentStateSummary, lastTransitionTime, text.isEmpty() ? null : text);
        }
    }

    private record AttemptSummary(
            AttemptInfo attemptInfo, @Nullable Map<Integer, Transition> stateTransitionHistory) {}

    /** Apache counts attempts from 0. */
    private record AttemptInfo(int id, int restartCounter) {
        static AttemptInfo of(int attempt) {
            return new AttemptInfo(Math.max(0, attempt - 1), Math.max(0, attempt - 1));
        }
    }

    @Override
    public CurrentStatus current(SparkObject object) {
        JsonNode current = object.status().path("currentState");
        Phase phase =
                switch (current.path("currentStateSummary").asText()) {
                    case "" -> Phase.NEW;
                    case "Submitted", "ScheduledToRestart" -> Phase.WAITING;
                    case "Succeeded" -> Phase.SUCCEEDING;
                    case "Failed",
                            "SchedulingFailure",
                            "DriverEvicted",
                            "DriverStartTimedOut",
                            "DriverReadyTimedOut",
                            EXECUTORS_TIMED_OUT -> Phase.FAILING;
                    case RELEASED, RETAINED -> Phase.FINISHED;
                    default -> Phase.LIVE;
                };
        if (phase == Phase.NEW) {
            return new CurrentStatus(phase, 0, 0, null, null);
        }
        JsonNode attempt = object.status().path("currentAttemptSummary").path("attemptInfo");
        long id = attempt.path("id").asLong();
        return new CurrentStatus(
                phase,
                attempt.path("restartCounter").asLong(id) + 1,
                id + 1,
                object.key().name() + "-" + id + "-driver",
                phase == Phase.LIVE || phase == Phase.WAITING
                        ? null
                        : ObjectTimes.parse(current.path("lastTransitionTime")));
    }

    @Override
    public ObjectNode of(SparkObject object, ApplicationStatus application, String notice) {
        List<Attempt> attempts = application.attempts();
        List<Transition> history = history(object, application);
        int last = history.size() - 1;
        history.set(last, history.get(last).withMessage(StatusJson.message(notice, application.message())));
        Attempt previous = attempts.size() < 2 ? null : attempts.get(attempts.size() - 2);
        return StatusJson.tree(new Status(
                history.get(last),
                numbered(history),
                new AttemptSummary(AttemptInfo.of(application.attempt()), null),
                previous == null
                        ? null
                        : new AttemptSummary(
                                AttemptInfo.of(previous.number()), numbered(passed(object, previous, false)))));
    }

    @Override
    public ObjectNode ended(SparkObject object, TerminalStatus terminal) {
        ObjectNode status = StatusJson.copyOfStatus(object);
        Phase phase = current(object).phase();
        if (terminal.refused()) {
            status.remove("stateTransitionHistory");
            return append(status, Transition.to("Failed", terminal.at(), terminal.message()));
        }
        if (phase != Phase.SUCCEEDING && phase != Phase.FAILING) {
            append(
                    status,
                    Transition.to(terminal.succeeded() ? "Succeeded" : "Failed", terminal.at(), terminal.message()));
        }
        return append(
                status, Transition.to(terminal.driverKept() ? RETAINED : RELEASED, terminal.at(), terminal.message()));
    }

    @Override
    public ObjectNode inherited(SparkObject object, String pod, boolean running, Instant now) {
        ObjectNode status = StatusJson.copyOfStatus(object);
        String state = status.path("currentState").path("currentStateSummary").asText();
        String next = running ? "RunningHealthy" : "DriverRequested";
        boolean outdated = BEFORE_START.contains(state) || current(object).phase() == Phase.FINISHED;
        return outdated && !state.equals(next) ? append(status, Transition.to(next, now, null)) : status;
    }

    @Override
    public ObjectNode withMessage(ObjectNode status, String message, Instant now) {
        if (!status.has("currentState")) {
            append(status, Transition.to("Submitted", now, null));
        }
        status.withObjectProperty("currentState").put("message", message);
        return status;
    }

    private static List<Transition> history(SparkObject object, ApplicationStatus application) {
        List<Attempt> attempts = application.attempts();
        Attempt attempt = attempts.isEmpty() ? null : attempts.get(attempts.size() - 1);
        Driver driver = application.driver();
        List<Transition> history = attempt == null
                ? new ArrayList<>(List.of(Transition.to("Submitted", application.submittedAt(), null)))
                : passed(object, attempt, driver != null);
        Instant at = attempt == null ? application.submittedAt() : latest(attempt);
        Instant end = Objects.requireNonNullElse(application.finishedAt(), at);
        switch (application.state()) {
            case ACCEPTED -> {
                // A rerun that waits in a queue has no attempt of its own yet.
                if (attempt != null && attempt.reason() != null && StatusFormat.isQueued(application)) {
                    history.add(Transition.to("ScheduledToRestart", at, null));
                }
            }
            case STARTING, STOPPING -> {}
            case RUNNING -> {
                if (driver != null && driver.ready()) {
                    history.add(Transition.to("DriverReady", at, null));
                    history.add(Transition.to(
                            health(object.spec(), application.executors().running()), at, null));
                }
            }
            // Apache has no suspended state; this is the one in which no driver runs and one is still to come.
            case RESTARTING, SUSPENDED -> history.add(Transition.to("ScheduledToRestart", at, null));
            case SUCCEEDED, FAILED, STOPPED -> {
                Reason reason = application.reason();
                if (reason != null && (attempt == null || attempt.reason() != reason)) {
                    history.add(Transition.to(outcome(reason), end, application.message()));
                }
                history.add(Transition.to(driver == null || driver.gone() ? RELEASED : RETAINED, end, null));
            }
        }
        return history;
    }

    /** The states that an attempt has been through, as far as its times tell. */
    private static List<Transition> passed(SparkObject object, Attempt attempt, boolean hasDriver) {
        List<Transition> history = new ArrayList<>();
        history.add(
                Transition.to(attempt.number() > 1 ? "ScheduledToRestart" : "Submitted", attempt.requestedAt(), null));
        Instant startedAt = attempt.startedAt();
        if (hasDriver || startedAt != null) {
            history.add(Transition.to("DriverRequested", attempt.requestedAt(), null));
        }
        if (startedAt != null) {
            history.add(Transition.to("DriverStarted", startedAt, null));
        }
        Reason reason = attempt.reason();
        if (reason != null) {
            String outcome = reason == Reason.START_TIMED_OUT && startedAt != null
                    ? missedDeadline(object, attempt)
                    : outcome(reason);
            history.add(Transition.to(outcome, latest(attempt), attempt.message()));
        }
        return history;
    }

    private static Instant latest(Attempt attempt) {
        return Objects.requireNonNullElse(
                attempt.finishedAt(), Objects.requireNonNullElse(attempt.startedAt(), attempt.requestedAt()));
    }

    private static String health(SparkObjectSpec spec, int running) {
        if (running < spec.executorThreshold("minExecutors")) {
            return "RunningWithBelowThresholdExecutors";
        }
        if (running < spec.executorThreshold("initExecutors") && !spec.allocatesDynamically()) {
            return "InitializedBelowThresholdExecutors";
        }
        return running < spec.executorThreshold("maxExecutors") && !spec.allocatesDynamically()
                ? "RunningWithPartialCapacity"
                : "RunningHealthy";
    }

    private static String outcome(Reason reason) {
        return switch (reason) {
            case COMPLETED -> "Succeeded";
            case SUBMISSION_FAILED -> "SchedulingFailure";
            case PREEMPTED, EVICTED -> "DriverEvicted";
            case START_TIMED_OUT -> "DriverStartTimedOut";
            case SUPERSEDED, SUSPENDED -> "ScheduledToRestart";
            case DRIVER_ERROR, OUT_OF_MEMORY, TIMED_OUT, DRIVER_DELETED, STOPPED -> "Failed";
        };
    }

    /** For a driver that started. An earlier release's status names no deadline, so the object keeps what it shows. */
    private static String missedDeadline(SparkObject object, Attempt attempt) {
        boolean executors = attempt.missedDeadline() == null
                ? object.status().findValuesAsText("currentStateSummary").contains(EXECUTORS_TIMED_OUT)
                : attempt.missedDeadline() == StartDeadline.EXECUTORS_START;
        return executors ? EXECUTORS_TIMED_OUT : "DriverReadyTimedOut";
    }

    private static Map<Integer, Transition> numbered(List<Transition> history) {
        Map<Integer, Transition> numbered = new LinkedHashMap<>();
        history.forEach(transition -> numbered.put(numbered.size(), transition));
        return numbered;
    }

    private static ObjectNode append(ObjectNode status, Transition transition) {
        ObjectNode history = status.withObjectProperty("stateTransitionHistory");
        long last = history.properties().stream()
                .map(Map.Entry::getKey)
                .filter(key -> key.matches("[0-9]{1,18}"))
                .mapToLong(Long::parseLong)
                .max()
                .orElse(-1);
        history.set(Long.toString(last + 1), StatusJson.tree(transition));
        return status.set("currentState", StatusJson.tree(transition));
    }
}
