package dev.stoker.gateway.resources;

import dev.stoker.connectors.kubernetes.ApiCalls;
import dev.stoker.connectors.kubernetes.Informer;
import dev.stoker.connectors.kubernetes.Informers;
import dev.stoker.connectors.work.Task;
import dev.stoker.connectors.work.WorkQueue;
import dev.stoker.engine.kind.KindNames;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ObjectEvent;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.ResourceRef;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.gateway.readmodel.Changes;
import dev.stoker.gateway.readmodel.ReadModel;
import dev.stoker.gateway.readmodel.StatusChange;
import dev.stoker.gateway.readmodel.StatusSummary;
import dev.stoker.gateway.resources.model.ResourceObject;
import dev.stoker.service.LogContext;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Watches one custom resource while this replica leads, and queues a name whenever its object or its state in Kafka
 * changes. It begins once the read model is current and the objects are listed, with every name that has either.
 */
final class ResourceController<T extends ResourceObject>
        implements AutoCloseable, Changes.Listener, Informer.Listener<GenericKubernetesResource> {
    private static final Logger LOG = Logger.getLogger(ResourceController.class);
    private static final Set<Integer> RACES = Set.of(404, 409, 422);

    private final ResourceReconciler<T> reconciler;
    private final KindNames kind;
    private final String name;
    private final ReadModel readModel;
    private final Set<String> namespaces;
    private final WorkQueue<ObjectKey> queue;
    private final Map<ObjectKey, T> objects = new ConcurrentHashMap<>();
    /** Deletions that the watch reported, until nothing more is to be done about them. A list that lacks an object proves no deletion. */
    private final Map<ObjectKey, T> deletions = new ConcurrentHashMap<>();
    /** The last failure for each name, so that it is logged once. */
    private final Map<ObjectKey, String> failures = new ConcurrentHashMap<>();

    private final List<Runnable> onClose = new CopyOnWriteArrayList<>();
    private volatile CompletableFuture<Void> listed = new CompletableFuture<>();
    private volatile boolean begun;
    private volatile boolean closed;

    /** With no namespaces, it handles all. */
    ResourceController(
            ResourceReconciler<T> reconciler, ReadModel readModel, Set<String> namespaces, WorkQueue.Limits limits) {
        this.reconciler = reconciler;
        this.kind = reconciler.client().kind();
        this.name = reconciler.client().name();
        this.readModel = readModel;
        this.namespaces = namespaces;
        this.queue = new WorkQueue<>("resources", limits);
    }

    void start(Informers informers, Changes changes) {
        Informer informer = informers.start(reconciler.client().watched(), this);
        listed = informer.synced();
        onClose.add(informer::close);
        onClose.add(changes.subscribe(this)::close);

        onReset();
    }

    int backlog() {
        return queue.backlog();
    }

    @Override
    public void close() {
        closed = true;
        onClose.forEach(Runnable::run);
        queue.close();
    }

    @Override
    public void onReset() {
        begun = false;
        var unused = readModel
                .caughtUp()
                .thenCompose(rebuilt -> readModel.catchUp())
                .runAfterBothAsync(listed, this::begin)
                .exceptionally(failure -> {
                    LOG.errorf(failure, "Could not begin with %s", name);
                    return null;
                });
    }

    @Override
    public void onChanged(GenericKubernetesResource resource) {
        T object = reconciler.client().read(resource);
        objects.merge(object.key(), object, (cached, reported) -> reconciler.merge(cached, reported, false));
        enqueue(object.key());
    }

    @Override
    public void onDeleted(String namespace, String objectName, String uid, @Nullable GenericKubernetesResource last) {
        ObjectKey key = new ObjectKey(kind.route(), namespace, objectName);
        if (last != null) {
            T reported = reconciler.client().read(last);
            deletions.put(key, reconciler.merge(objects.getOrDefault(key, reported), reported, true));
        }
        objects.remove(key);
        enqueue(key);
    }

    /** What came by HTTP or by topic costs no more than a lookup here. */
    @Override
    public void onStatus(StatusChange change) {
        if (objects.containsKey(change.key()) || change.concerns(this::isHandled)) {
            enqueue(change.key());
        }
    }

    @Override
    public void onEvent(ApplicationEvent event) {
        refresh(new ObjectKey(ObjectKey.APPLICATIONS, event.namespace(), event.name()));
    }

    @Override
    public void onObjectEvent(ObjectEvent event) {
        refresh(new ObjectKey(event.kind(), event.namespace(), event.name()));
    }

    /** Reconciles the object of this name, if there is one. */
    void refresh(ObjectKey key) {
        if (objects.containsKey(key)) {
            enqueue(key);
        }
    }

    private boolean isHandled(StatusSummary stored) {
        ResourceRef owner = stored.resource();
        return stored.key().kind().equals(kind.route())
                && (owner == null ? reconciler.follows(stored) : owner.group().equals(kind.group()));
    }

    private void begin() {
        if (!closed && readModel.isCaughtUp()) {
            LOG.infof("Handling %s (%d now)", name, objects.size());
            begun = true;
            readModel.summaries(kind, this::isHandled).forEach(stored -> enqueue(stored.key()));
            objects.keySet().forEach(this::enqueue);
        }
    }

    private void enqueue(ObjectKey key) {
        if (begun && (namespaces.isEmpty() || namespaces.contains(key.namespace()))) {
            queue.submit(
                    key, () -> LogContext.call(new ApplicationKey(key.namespace(), key.name()), () -> reconcile(key)));
        }
    }

    private Task.Next reconcile(ObjectKey key) {
        try {
            T object = objects.get(key);
            T deleted = deletions.get(key);
            Optional<Duration> requeue = reconciler.reconcile(key, object, deleted);
            if (deleted != null && requeue.isEmpty()) {
                deletions.remove(key, deleted);
            }
            failures.remove(key);
            return requeue.isPresent() ? new Task.Again(requeue.get(), false) : new Task.Done();
        } catch (KubernetesClientException e) {
            // A write that hit a deleted or replaced object is logged only if the next try fails too.
            if (!RACES.contains(e.getCode()) || failures.putIfAbsent(key, "") != null) {
                warnOnce(key, ApiCalls.describe(e));
            }
        } catch (ControllerContext.RetryLaterException e) {
            warnOnce(key, String.valueOf(e.getMessage()));
        } catch (ProblemException e) {
            warnOnce(key, "the read model is being rebuilt");
        } catch (RuntimeException e) {
            if (failures.put(key, e.toString()) == null && !closed) {
                LOG.errorf(e, "Handling %s %s failed, and is tried again", name, key);
            }
        }
        return new Task.Failed();
    }

    private void warnOnce(ObjectKey key, String failure) {
        if (!failure.equals(failures.put(key, failure)) && !closed) {
            LOG.warnf("Handling %s %s has to wait (%s)", name, key, failure);
        }
    }
}
