package dev.stoker.gateway.resources;

import dev.stoker.connectors.kubernetes.ApiCalls;
import dev.stoker.connectors.kubernetes.Informer;
import dev.stoker.connectors.kubernetes.Informers;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ResourceRef;
import dev.stoker.gateway.ServedKinds;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.gateway.readmodel.Changes;
import dev.stoker.gateway.readmodel.ReadModel;
import dev.stoker.gateway.readmodel.StatusChange;
import dev.stoker.gateway.resources.model.ApiGroup;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.service.LogContext;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * One API group for as long as this replica leads: gives a name a turn whenever its object or its application changes.
 * It begins once the read model is current and the objects are listed, with a turn for every name that has either.
 */
final class GroupTerm implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(GroupTerm.class);
    private static final Set<Integer> RACES = Set.of(404, 409, 422);

    private final ApiGroup group;
    private final ObjectApi api;
    private final Reconciler reconciler;
    private final Set<String> namespaces;
    private final WorkQueue<ApplicationKey> queue;
    private final Map<ApplicationKey, SparkObject> objects = new ConcurrentHashMap<>();
    /** Deletions that the watch told of, each until a turn has handled it. A list that lacks an object is no such proof. */
    private final Map<ApplicationKey, SparkObject> deletions = new ConcurrentHashMap<>();

    private final Map<ApplicationKey, String> troubles = new ConcurrentHashMap<>();
    private @Nullable Informer informer;
    private Changes.@Nullable Subscription subscription;
    private volatile boolean begun;
    private volatile boolean closed;

    /** With no namespaces, it handles all. */
    GroupTerm(ApiGroup group, ObjectApi api, Reconciler reconciler, Set<String> namespaces, ResourcesConfig config) {
        this.group = group;
        this.api = api;
        this.reconciler = reconciler;
        this.namespaces = namespaces;
        this.queue = new WorkQueue<>(config.workers(), config.statusInterval(), this::turn);
    }

    void start(Informers informers, Changes changes, ReadModel readModel) {
        informer = informers.start(api.watched(), new ObjectListener());
        subscription = changes.subscribe(new ApplicationListener(readModel));
        beginWhenCurrent(readModel);
    }

    private void beginWhenCurrent(ReadModel readModel) {
        CompletableFuture<Void> current =
                readModel.caughtUp().thenCompose(rebuilt -> readModel.catchUp()).toCompletableFuture();
        var unused = CompletableFuture.allOf(Objects.requireNonNull(informer).synced(), current)
                .thenRunAsync(() -> begin(readModel))
                .exceptionally(failure -> {
                    LOG.errorf(failure, "Could not begin with %s", group.definition());
                    return null;
                });
    }

    int backlog() {
        return queue.backlog();
    }

    @Override
    public void close() {
        closed = true;
        if (informer != null) {
            informer.close();
        }
        if (subscription != null) {
            subscription.close();
        }
        queue.close();
    }

    private void begin(ReadModel readModel) {
        if (closed || !readModel.isCaughtUp()) {
            return;
        }
        LOG.infof("Handling %s (%d now)", group.definition(), objects.size());
        begun = true;
        readModel
                .summaries(ServedKinds.APPLICATIONS, summary -> ours(summary.resource()))
                .forEach(summary -> changed(new ApplicationKey(
                        summary.key().namespace(), summary.key().name())));
        objects.keySet().forEach(this::changed);
    }

    private void changed(ApplicationKey key) {
        if (begun && (namespaces.isEmpty() || namespaces.contains(key.namespace()))) {
            queue.add(key);
        }
    }

    private boolean ours(@Nullable ResourceRef owner) {
        return owner != null && owner.group().equals(group.group());
    }

    private boolean turn(ApplicationKey key) {
        LogContext.with(key, () -> reconcile(key));
        return !troubles.containsKey(key);
    }

    private void reconcile(ApplicationKey key) {
        try {
            SparkObject object = objects.get(key);
            SparkObject deleted = deletions.get(key);
            reconciler.reconcile(key, object, deleted).ifPresent(delay -> queue.addAfter(key, delay));
            if (deleted != null) {
                deletions.remove(key, deleted);
            }
            troubles.remove(key);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (KubernetesClientException e) {
            // A write that met a deleted or replaced object is worth a word only if the next turn fails too.
            if (!RACES.contains(e.getCode()) || troubles.putIfAbsent(key, "") != null) {
                waitOut(key, ApiCalls.describe(e));
            }
        } catch (ExecutionException | TimeoutException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            waitOut(key, Objects.requireNonNullElse(cause.getMessage(), "no answer from Kafka"));
        } catch (ProblemException e) {
            waitOut(key, "the read model is being rebuilt");
        } catch (RuntimeException e) {
            if (troubles.put(key, e.toString()) == null && !closed) {
                LOG.errorf(e, "Handling %s %s failed, and is tried again", group.definition(), key);
            }
        }
    }

    private void waitOut(ApplicationKey key, String trouble) {
        if (!trouble.equals(troubles.put(key, trouble)) && !closed) {
            LOG.warnf("Handling %s %s has to wait (%s)", group.definition(), key, trouble);
        }
    }

    private final class ObjectListener implements Informer.Listener<GenericKubernetesResource> {
        @Override
        public void onChanged(GenericKubernetesResource resource) {
            SparkObject object = api.read(resource);
            objects.merge(object.key(), object, (earlier, now) -> now.keepingClaimOf(earlier));
            changed(object.key());
        }

        @Override
        public void onDeleted(String namespace, String name, String uid, @Nullable GenericKubernetesResource last) {
            ApplicationKey key = new ApplicationKey(namespace, name);
            if (last != null) {
                // What was seen before may still have the finalizer that tells how it was deleted.
                SparkObject before = objects.get(key);
                deletions.put(key, before != null && before.orphaning() ? before : api.read(last));
            }
            objects.remove(key);
            changed(key);
        }
    }

    /** Applications that came by HTTP or by topic cost no more than a lookup here. */
    private final class ApplicationListener implements Changes.Listener {
        private final ReadModel readModel;

        ApplicationListener(ReadModel readModel) {
            this.readModel = readModel;
        }

        @Override
        public void onReset() {
            begun = false;
            beginWhenCurrent(readModel);
        }

        @Override
        public void onStatus(StatusChange change) {
            ApplicationKey key =
                    new ApplicationKey(change.key().namespace(), change.key().name());
            if (ServedKinds.isApplication(change.key())
                    && (objects.containsKey(key) || change.concerns(summary -> ours(summary.resource())))) {
                changed(key);
            }
        }

        @Override
        public void onEvent(ApplicationEvent event) {
            ApplicationKey key = new ApplicationKey(event.namespace(), event.name());
            if (objects.containsKey(key)) {
                changed(key);
            }
        }
    }
}
