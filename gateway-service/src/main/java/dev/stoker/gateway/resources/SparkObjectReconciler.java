package dev.stoker.gateway.resources;

import static dev.stoker.gateway.resources.ControllerContext.await;
import static dev.stoker.gateway.resources.model.ResourceObject.USER;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.Request;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.ResourceRef;
import dev.stoker.gateway.resources.ControllerContext.RetryLaterException;
import dev.stoker.gateway.resources.model.ApiGroup;
import dev.stoker.gateway.resources.model.ClaimAnnotation;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.gateway.resources.plan.FoundDriver;
import dev.stoker.gateway.resources.plan.ObservedState;
import dev.stoker.gateway.resources.plan.Planner;
import dev.stoker.gateway.resources.plan.ReconcileAction;
import dev.stoker.gateway.resources.plan.SubmitResult;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Carries out the {@link Planner}'s actions for the SparkApplication objects of one API group. */
final class SparkObjectReconciler implements ResourceReconciler<SparkObject> {
    private static final Logger LOG = Logger.getLogger(SparkObjectReconciler.class);
    /** A new leader forwards the events from this long before its term, in case the last leader had not. */
    private static final Duration EVENT_HORIZON = Duration.ofMinutes(10);

    /** Saves repeated calls for one object. Losing it costs only time. */
    private record ObjectCache(
            String uid, EventRecorder events, @Nullable SubmitResult answer) {}

    private final ApiGroup group;
    private final ControllerContext context;
    private final ResourceClient<SparkObject> client;
    private final DriverFinder drivers;
    private final Instant ledSince;
    private final Map<ObjectKey, ObjectCache> caches = new ConcurrentHashMap<>();
    /** An object is reconciled every second while its old driver terminates, and gc keeps a receipt for each request. */
    private final Cache<Request, Result> recentResults =
            Caffeine.newBuilder().expireAfterWrite(Duration.ofMinutes(2)).build();

    SparkObjectReconciler(ApiGroup group, ControllerContext context) {
        this.group = group;
        this.context = context;
        this.client = new ResourceClient<>(context.kubernetes(), group.names(), json -> new SparkObject(group, json));
        this.drivers = new DriverFinder(context.kubernetes());
        this.ledSince = context.clock().instant();
    }

    @Override
    public ResourceClient<SparkObject> client() {
        return client;
    }

    @Override
    public SparkObject merge(SparkObject cached, SparkObject reported, boolean deleted) {
        if (!deleted) {
            return reported.keepingClaimOf(cached);
        }
        // The last version has lost the finalizer that shows how the object was deleted.
        return cached.orphaning() ? cached : reported;
    }

    @Override
    public Optional<Duration> reconcile(ObjectKey key, @Nullable SparkObject cached, @Nullable SparkObject deleted) {
        if (cached == null) {
            caches.remove(key);
        }
        ObservedState observed = ObservedState.of(
                        context.installation(), group, ledSince, context.clock().instant())
                .withObject(cached)
                .withDeleted(deleted)
                .withApplication(application(key))
                .withAnswer(cached == null ? null : cache(cached).answer());
        Duration requeue = null;
        boolean queried;
        do {
            queried = false;
            for (ReconcileAction action : Planner.plan(observed)) {
                if (!context.leading().getAsBoolean()) {
                    return Optional.empty();
                } else if (action instanceof ReconcileAction.Query query) {
                    observed = query(query, key, observed);
                    queried = true;
                } else if (action instanceof ReconcileAction.RequeueAfter later) {
                    requeue = later.delay();
                } else {
                    act(action, key, observed);
                }
            }
        } while (queried);
        return Optional.ofNullable(requeue);
    }

    private ObservedState query(ReconcileAction.Query query, ObjectKey key, ObservedState observed) {
        SparkObject cached = observed.object();
        if (query instanceof ReconcileAction.ReadLatest) {
            // In this order, the read model is sure to hold the application that a claim on the object refers to.
            SparkObject fresh = client.get(key);
            await(context.readModel().catchUp());
            return observed.withLatest(
                    fresh == null || cached == null ? fresh : fresh.keepingClaimOf(cached), application(key));
        }
        if (query instanceof ReconcileAction.FindDriver find) {
            return observed.withDriver(
                    find.uid(), drivers.find(key, find, cached).orElse(null));
        }
        SparkObject object = Objects.requireNonNull(cached);
        if (query instanceof ReconcileAction.Submit submit) {
            SubmitResult answer = SubmitResult.of(
                    object.ref(),
                    context.ask(key, id -> object.submission(id, submit.generation(), submit.sameRunAs())));
            caches.put(key, new ObjectCache(object.uid(), cache(object).events(), answer));
            return observed.withAnswer(answer).withApplication(application(key));
        }
        if (query instanceof ReconcileAction.LookUp lookUp) {
            ResourceRef owner = new ResourceRef(group.group(), object.uid(), lookUp.generation());
            RequestAnswered answer =
                    context.ask(key, id -> new Request.LookupRequested(id, key.namespace(), key.name(), USER, owner));
            return observed.withRemoved(answer.result() == Result.REPEATED);
        }
        if (query instanceof ReconcileAction.CheckRestart check) {
            JsonNode settings = object.spec().restartSettings(group);
            Result result = askSparingly(
                    key,
                    id -> new Request.RestartCheckRequested(
                            id,
                            key.namespace(),
                            key.name(),
                            settings,
                            check.runs(),
                            check.succeeded(),
                            USER,
                            object.ref()));
            return observed.withRestartDue(result != Result.CONFLICT);
        }
        return observed.withObject(client.reserve(object, context.installation()));
    }

    private void act(ReconcileAction action, ObjectKey key, ObservedState observed) {
        if (action instanceof ReconcileAction.DeleteApplication delete) {
            context.ask(
                    key,
                    id -> new Request.DeleteRequested(id, key.namespace(), key.name(), false, USER, delete.owner()));
        } else if (action instanceof ReconcileAction.OrphanApplication orphan) {
            context.ask(key, id -> new Request.OrphanRequested(id, key.namespace(), key.name(), USER, orphan.owner()));
        } else if (action instanceof ReconcileAction.DeleteDriver delete) {
            FoundDriver pod = delete.driver();
            askSparingly(
                    key,
                    id -> new Request.RemoveObjectDriverRequested(
                            id, key.namespace(), key.name(), pod.name(), pod.uid(), USER, delete.owner()));
        } else if (action instanceof ReconcileAction.LogWarning warning) {
            LOG.warnf("%s: %s", key, warning.message());
        } else {
            write(action, Objects.requireNonNull(observed.object()), observed);
        }
    }

    private void write(ReconcileAction action, SparkObject object, ObservedState observed) {
        if (action instanceof ReconcileAction.WriteStatus write) {
            client.writeStatus(object, write.status());
        } else if (action instanceof ReconcileAction.WriteClaim write) {
            client.annotate(
                    object,
                    Map.of(
                            ClaimAnnotation.NAME,
                            write.claim().text(),
                            SparkObject.INSTALLATION,
                            context.installation()));
        } else if (action instanceof ReconcileAction.DeleteObject) {
            client.delete(object);
        } else if (action instanceof ReconcileAction.DropFinalizer finalizer) {
            client.dropFinalizer(object, finalizer.index());
        } else if (action instanceof ReconcileAction.RecordEvent event) {
            cache(object).events().recordOnce(object, event, observed.now());
        } else if (action instanceof ReconcileAction.ForwardEvents) {
            forwardEvents(object, Objects.requireNonNull(observed.application()));
        } else {
            throw new IllegalArgumentException(
                    "cannot carry out " + action.getClass().getSimpleName());
        }
    }

    private void forwardEvents(SparkObject object, ApplicationStatus application) {
        Instant horizon = ledSince.minus(EVENT_HORIZON);
        if (!application.updatedAt().isBefore(horizon)) {
            Stream<ApplicationEvent> recent = context.readModel().events(object.key(), ApplicationEvent.class).stream()
                    .filter(event ->
                            event.uid().equals(application.uid()) && event.at().isAfter(horizon));
            cache(object).events().forward(object, recent);
        }
    }

    /** Reuses a recent result. An older gc does not know these requests and answers INVALID, which is retried. */
    private Result askSparingly(ObjectKey key, Function<String, Request> request) {
        Request withoutId = request.apply("");
        Result result = recentResults.getIfPresent(withoutId);
        if (result == null) {
            RequestAnswered answer = context.ask(key, request);
            result = answer.result();
            if (result == Result.INVALID) {
                throw new RetryLaterException(
                        "gc refused " + withoutId.getClass().getSimpleName() + ": " + answer.message());
            }
            recentResults.put(withoutId, result);
        }
        return result;
    }

    private @Nullable ApplicationStatus application(ObjectKey key) {
        return context.readModel().status(key, ApplicationStatus.class).orElse(null);
    }

    private ObjectCache cache(SparkObject object) {
        return caches.compute(
                object.key(),
                (key, cache) -> cache != null && cache.uid().equals(object.uid())
                        ? cache
                        : new ObjectCache(object.uid(), new EventRecorder(context.kubernetes()), null));
    }
}
