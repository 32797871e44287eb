package dev.stoker.gateway.resources;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.Request;
import dev.stoker.events.Request.DeleteRequested;
import dev.stoker.events.Request.LookupRequested;
import dev.stoker.events.Request.OrphanRequested;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.ResourceRef;
import dev.stoker.gateway.readmodel.ReadModel;
import dev.stoker.gateway.requests.Requests;
import dev.stoker.gateway.resources.model.ApiGroup;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.gateway.resources.plan.Planner;
import dev.stoker.gateway.resources.plan.Situation;
import dev.stoker.gateway.resources.plan.Step;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Carries out the {@link Planner}'s steps for one API group during one term of leadership. It decides nothing. */
final class Reconciler {
    private static final Logger LOG = Logger.getLogger(Reconciler.class);
    private static final Duration KAFKA_WAIT = Duration.ofSeconds(30);
    /** A new leader tells again what happened this shortly before its term; what was told already is refused. */
    private static final Duration HISTORY_HORIZON = Duration.ofMinutes(10);

    private static final int MAX_EVENTS_A_TURN = 20;

    /** What the gateway lends to the bridge. */
    record Gateway(String installation, Requests requests, ReadModel readModel, Clock clock) {}

    /** Saves repeats for one object. Nothing but time is lost without it. */
    private static final class Memory {
        final String uid;
        final Set<String> told = new HashSet<>();

        @Nullable
        RequestAnswered answer;

        @Nullable
        ApplicationEvent lastTold;

        Memory(String uid) {
            this.uid = uid;
        }
    }

    private final ApiGroup group;
    private final ObjectApi api;
    private final ObjectEvents events;
    private final Gateway gateway;
    private final BooleanSupplier leading;
    private final Instant ledSince;
    private final Map<ApplicationKey, Memory> memories = new ConcurrentHashMap<>();

    Reconciler(ApiGroup group, ObjectApi api, ObjectEvents events, Gateway gateway, BooleanSupplier leading) {
        this.group = group;
        this.api = api;
        this.events = events;
        this.gateway = gateway;
        this.leading = leading;
        this.ledSince = gateway.clock().instant();
    }

    /**
     * One turn for one name; turns for one name must not overlap.
     *
     * @param deleted an object of this name as it was when the watch told of its deletion
     * @return when to look again though nothing has changed, if ever
     */
    Optional<Duration> reconcile(ApplicationKey key, @Nullable SparkObject cached, @Nullable SparkObject deleted)
            throws InterruptedException, ExecutionException, TimeoutException {
        if (cached == null) {
            memories.remove(key);
        }
        RequestAnswered known = cached == null ? null : memory(cached).answer;
        Situation situation = new Situation(
                gateway.installation(),
                group,
                cached,
                deleted,
                application(key),
                Situation.Findings.of(known),
                ledSince,
                gateway.clock().instant());
        Duration again = null;
        boolean asked;
        do {
            asked = false;
            for (Step step : Planner.plan(situation)) {
                if (!leading.getAsBoolean()) {
                    return Optional.empty();
                } else if (step instanceof Step.Question question) {
                    situation = ask(question, key, situation);
                    asked = true;
                } else if (step instanceof Step.LookAgain later) {
                    again = later.after();
                } else {
                    act(step, key, situation);
                }
            }
        } while (asked);
        return Optional.ofNullable(again);
    }

    private Situation ask(Step.Question question, ApplicationKey key, Situation situation)
            throws InterruptedException, ExecutionException, TimeoutException {
        if (question instanceof Step.Confirm) {
            // In this order, the application that a claim on the object speaks of is sure to be seen.
            SparkObject fresh = api.get(key);
            await(gateway.readModel().catchUp());
            SparkObject cached = situation.object();
            return situation.confirmedAs(
                    fresh == null || cached == null ? fresh : fresh.keepingClaimOf(cached), application(key));
        }
        if (question instanceof Step.FindDriver find) {
            return situation.found(
                    find.uid(), api.findDriver(key, find, situation.object()).orElse(null));
        }
        SparkObject object = Objects.requireNonNull(situation.object());
        if (question instanceof Step.Submit submit) {
            RequestAnswered answer = answerTo(key, object.submission(newId(), submit.generation(), submit.sameRunAs()));
            memory(object).answer = withoutStatus(answer);
            return situation.answered(answer, application(key));
        }
        if (question instanceof Step.LookUp lookUp) {
            ResourceRef owner = new ResourceRef(group.group(), object.uid(), lookUp.generation());
            Request request = new LookupRequested(newId(), key.namespace(), key.name(), SparkObject.USER, owner);
            return situation.lookedUp(answerTo(key, request).result() == RequestAnswered.Result.REPEATED);
        }
        return situation.reservedAs(api.reserve(object, gateway.installation()));
    }

    /** The steps that need no object come first. */
    private void act(Step step, ApplicationKey key, Situation situation)
            throws InterruptedException, ExecutionException, TimeoutException {
        if (step instanceof Step.DeleteApplication delete) {
            answerTo(
                    key,
                    new DeleteRequested(newId(), key.namespace(), key.name(), false, SparkObject.USER, delete.owner()));
        } else if (step instanceof Step.OrphanApplication orphan) {
            answerTo(key, new OrphanRequested(newId(), key.namespace(), key.name(), SparkObject.USER, orphan.owner()));
        } else if (step instanceof Step.DeleteDriver delete) {
            api.delete(key, delete.driver());
        } else if (step instanceof Step.Warn warn) {
            LOG.warnf("%s: %s", key, warn.message());
        } else {
            write(step, Objects.requireNonNull(situation.object()), situation);
        }
    }

    /**
     * A caller can neither guess it nor, by HTTP, send it. These requests name the object's uid and generation, by which
     * gc knows a repeat.
     */
    private String newId() {
        return "object:" + gateway.requests().newId();
    }

    private void write(Step step, SparkObject object, Situation situation) {
        if (step instanceof Step.WriteStatus status) {
            api.writeStatus(object, status.status());
        } else if (step instanceof Step.WriteClaim claim) {
            api.writeClaim(object, claim.claim(), gateway.installation());
        } else if (step instanceof Step.DeleteObject) {
            api.delete(object);
        } else if (step instanceof Step.DropFinalizer finalizer) {
            api.dropFinalizer(object, finalizer.index());
        } else if (step instanceof Step.Tell tell) {
            tellOnce(object, tell, situation.now());
        } else if (step instanceof Step.TellHistory) {
            tellHistory(object, Objects.requireNonNull(situation.application()));
        } else {
            throw new IllegalArgumentException(
                    "no action for " + step.getClass().getSimpleName());
        }
    }

    private void tellOnce(SparkObject object, Step.Tell tell, Instant now) {
        Set<String> told = memory(object).told;
        String occasion = ObjectEvents.occasion(object, tell);
        if (!told.contains(occasion)) {
            events.tell(object, tell, now);
            told.add(occasion);
        }
    }

    private void tellHistory(SparkObject object, ApplicationStatus application) {
        Instant horizon = ledSince.minus(HISTORY_HORIZON);
        if (application.updatedAt().isBefore(horizon)) {
            return;
        }
        Memory memory = memory(object);
        ApplicationEvent last = memory.lastTold;
        List<ApplicationEvent> untold =
                gateway.readModel().events(ObjectKey.of(object.key()), ApplicationEvent.class).stream()
                        .filter(event -> event.uid().equals(application.uid())
                                && event.at().isAfter(horizon))
                        .filter(event -> last == null
                                || event.sequence() > last.sequence()
                                || event.at().isAfter(last.at()))
                        .toList();
        for (ApplicationEvent event : untold.subList(Math.max(0, untold.size() - MAX_EVENTS_A_TURN), untold.size())) {
            events.tell(object, event);
            memory.lastTold = event;
        }
    }

    private RequestAnswered answerTo(ApplicationKey key, Request request)
            throws InterruptedException, ExecutionException, TimeoutException {
        return await(gateway.requests().ask(ObjectKey.of(key), request))
                .orElseThrow(() -> new TimeoutException("gc has not answered yet"));
    }

    private @Nullable ApplicationStatus application(ApplicationKey key) {
        return gateway.readModel()
                .status(ObjectKey.of(key), ApplicationStatus.class)
                .orElse(null);
    }

    private Memory memory(SparkObject object) {
        return memories.compute(
                object.key(),
                (key, memory) -> memory != null && memory.uid.equals(object.uid()) ? memory : new Memory(object.uid()));
    }

    private static RequestAnswered withoutStatus(RequestAnswered answer) {
        return new RequestAnswered(
                answer.requestId(),
                answer.namespace(),
                answer.name(),
                answer.at(),
                answer.result(),
                answer.message(),
                answer.faults(),
                List.of(),
                null);
    }

    private static <T> T await(CompletionStage<T> result)
            throws InterruptedException, ExecutionException, TimeoutException {
        return result.toCompletableFuture().get(KAFKA_WAIT.toMillis(), TimeUnit.MILLISECONDS);
    }
}
