package dev.stoker.gateway.resources;

import static dev.stoker.gateway.resources.ControllerContext.await;
import static dev.stoker.gateway.resources.model.ResourceObject.USER;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.Request;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.ResourceRef;
import dev.stoker.gateway.readmodel.StatusSummary;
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
import java.util.function.Function;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Carries out the {@link Planner}'s actions for the SparkApplication objects of one API group. */
final class SparkObjectReconciler implements ResourceReconciler<SparkObject> {
    private static final Logger LOG = Logger.getLogger(SparkObjectReconciler.class);

    private final ApiGroup group;
    private final ControllerContext context;
    private final ResourceClient<SparkObject> client;
    private final DriverFinder drivers;
    private final Instant ledSince;
    private final ObjectCaches caches;
    private final RunObjects runObjects;
    private final OperatorRuns operatorRuns;
    /** An object is reconciled every second while its old driver terminates, and gc keeps a receipt for each request. */
    private final Cache<Request, Result> recentResults =
            Caffeine.newBuilder().expireAfterWrite(Duration.ofMinutes(2)).build();

    SparkObjectReconciler(ApiGroup group, ControllerContext context, OperatorRuns operatorRuns) {
        this.group = group;
        this.context = context;
        this.client = ResourceClient.of(context.kubernetes(), group);
        this.caches = new ObjectCaches(context);
        this.runObjects = new RunObjects(context);
        this.operatorRuns = operatorRuns;
        this.drivers = new DriverFinder(context.kubernetes());
        this.ledSince = context.clock().instant();
    }

    @Override
    public ResourceClient<SparkObject> client() {
        return client;
    }

    @Override
    public boolean follows(StatusSummary stored) {
        return group == ApiGroup.KUBEFLOW && runObjects.mayNeedOne(stored);
    }

    @Override
    public SparkObject merge(SparkObject cached, SparkObject reported, boolean deleted) {
        return deleted ? ResourceReconciler.super.merge(cached, reported, true) : reported.keepingClaimOf(cached);
    }

    @Override
    public Optional<Duration> reconcile(ObjectKey key, @Nullable SparkObject cached, @Nullable SparkObject deleted) {
        if (cached == null) {
            caches.forget(key);
        }
        if (group == ApiGroup.KUBEFLOW) {
            operatorRuns.update(key, cached);
        }
        ObservedState observed = ObservedState.of(
                        context.installation(), group, ledSince, context.clock().instant())
                .withObject(cached)
                .withDeleted(deleted)
                .withApplication(application(key))
                .withAnswer(cached == null ? null : caches.lastAnswer(cached));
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
            caches.remember(object, answer);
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
        } else if (action instanceof ReconcileAction.SuspendApplication suspend) {
            context.ask(
                    key,
                    id -> new Request.SuspendRequested(id, key.namespace(), key.name(), false, USER, suspend.owner()));
        } else if (action instanceof ReconcileAction.OrphanApplication orphan) {
            context.ask(key, id -> new Request.OrphanRequested(id, key.namespace(), key.name(), USER, orphan.owner()));
        } else if (action instanceof ReconcileAction.DeleteDriver delete) {
            FoundDriver pod = delete.driver();
            askSparingly(
                    key,
                    id -> new Request.RemoveObjectDriverRequested(
                            id, key.namespace(), key.name(), pod.name(), pod.uid(), USER, delete.owner()));
        } else if (action instanceof ReconcileAction.CreateRunObject create) {
            runObjects.create(create.run());
        } else if (action instanceof ReconcileAction.DeleteRun delete) {
            runObjects.deleteRun(delete.run(), delete.deleted());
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
            caches.events(object).recordOnce(object, event, observed.now());
        } else if (action instanceof ReconcileAction.ForwardEvents) {
            caches.events(object).forward(object, Objects.requireNonNull(observed.application()));
        } else {
            throw new IllegalArgumentException(
                    "cannot carry out " + action.getClass().getSimpleName());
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
}
