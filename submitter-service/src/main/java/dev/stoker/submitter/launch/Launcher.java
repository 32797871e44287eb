package dev.stoker.submitter.launch;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.DriverReport.DriverCreated;
import dev.stoker.events.Launch;
import dev.stoker.events.SparkUi;
import dev.stoker.spec.Secrets;
import dev.stoker.spec.Workload;
import dev.stoker.submitter.cluster.ApiReply;
import dev.stoker.submitter.cluster.KubernetesApi;
import dev.stoker.submitter.cluster.ObjectRef;
import dev.stoker.submitter.driver.ArgoCdOptions;
import dev.stoker.submitter.driver.DriverFactory;
import dev.stoker.submitter.driver.DriverObjects;
import dev.stoker.submitter.driver.DriverOwner;
import dev.stoker.submitter.spark.UnbuildableException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Creates an attempt's driver so that it starts at most once, wherever this process dies or freezes.
 *
 * <ol>
 *   <li>Unless the attempt has a {@link Launch}, create the pod, or adopt the one that an earlier try left. It cannot
 *       start: it mounts the <i>gate</i>, a ConfigMap or Secret that does not exist yet.
 *   <li>Write the launch, and once Kafka has it, have the broker confirm that the partition is still this replica's.
 *       Meanwhile create the Service and the rest.
 *   <li>Create the gate. Report the driver, then mark the launch complete.
 * </ol>
 *
 * <p>Whoever takes the partition over reads the launches first. It took over after the confirmation or else no gate
 * was made, so it finds a launch for every pod that can have started, and with a launch it never creates the pod: it
 * finishes the one that is there, or leaves it to the watcher to report the pod gone.
 *
 * <p>Before the pod and each launch there is also a check by the clock, which normally costs nothing and stops a replica
 * that thaws after a takeover. One that froze just past it may still create a pod, but fails the confirmation: that
 * pod gets no gate, and gc has it removed as a stray.
 */
public final class Launcher {
    private static final Logger LOG = Logger.getLogger(Launcher.class);

    private final KubernetesApi cluster;
    private final DriverFactory factory;
    private final ReportPublisher reports;
    private final String installation;
    private final Set<String> namespaces;

    /** @param namespaces where drivers may be created; empty for anywhere */
    public Launcher(
            KubernetesApi cluster,
            DriverFactory factory,
            ReportPublisher reports,
            String installation,
            Set<String> namespaces) {
        this.cluster = cluster;
        this.factory = factory;
        this.reports = reports;
        this.installation = installation;
        this.namespaces = namespaces;
    }

    /** @param warnings collects the API server's over all tries, since it warns only when it creates an object */
    void launch(RunDriver order, LaunchStore launchStore, OrderOwnership ownership, Set<String> warnings)
            throws LaunchException {
        AttemptId id = order.id();
        Workload workload = order.workload();
        Optional<Launch> earlier = earlier(order, launchStore);
        if (earlier.filter(Launch::complete).isPresent()) {
            return;
        }
        // The first check runs beside the build, which hides its round trip. The second catches a freeze in the build.
        CompletableFuture<Void> early = ownership.confirmRecently();
        DriverObjects driver = build(id, workload);
        LaunchException.await(early);
        LaunchException.await(ownership.confirmRecently());
        Launch created = earlier.isPresent()
                ? earlier.get()
                : new Launch(
                        id,
                        workload.podName(),
                        createPod(order, driver, warnings).uid(),
                        false);
        Launch launch = created.withSecrets(secretValues(order));

        LaunchException.await(ownership.confirmRecently());
        CompletableFuture<Void> fenced = launchStore.begin(launch).thenCompose(written -> ownership.confirm());
        if (earlier.isPresent() && !isAlive(launch)) {
            LaunchException.await(fenced);
            return;
        }
        OwnedObjects owned = new OwnedObjects(cluster, installation, launch);
        for (ObjectNode attachment : driver.attachments()) {
            warnings.addAll(owned.ensure(attachment));
        }
        LaunchException.await(fenced);

        warnings.addAll(owned.ensure(driver.gate()));
        report(
                launch,
                driver,
                driver.ui(),
                warnings.stream()
                        .limit(DriverCreated.MAX_WARNINGS)
                        .map(warning -> ReportPublisher.shortened(scrub(warning, order)))
                        .toList());
        LaunchException.await(ownership.confirmRecently());
        launchStore.complete(launch, false);
        LOG.debugf("Created driver %s for attempt %d", launch.podName(), id.attempt());
    }

    /**
     * Gives a running driver's UI its Service. This creates no pod, and no refusal ends the attempt: the UI is then still
     * served by the driver's own Service, which is what the status goes on saying.
     */
    void expose(RunDriver order, LaunchStore launchStore, OrderOwnership ownership) throws LaunchException {
        AttemptId id = order.id();
        Workload workload = order.workload();
        Launch launch = earlier(order, launchStore).orElse(null);
        if (launch == null || launch.exposed()) {
            return;
        }
        try {
            DriverObjects driver = build(id, workload);
            if (!launch.complete()) {
                // The pod has started, so its gate exists, and this order overtook only the report.
                report(launch, driver, driver.ui());
            }
            DriverObjects.UiService later = driver.later();
            if (later != null && isAlive(launch)) {
                new OwnedObjects(cluster, installation, launch).ensure(later.service());
                report(launch, driver, later.ui());
            }
        } catch (LaunchException failure) {
            if (failure.kind() != LaunchFailure.REFUSED && failure.kind() != LaunchFailure.BLOCKED) {
                throw failure;
            }
            LOG.warnf(
                    "The UI of driver %s gets no Service of its own: %s",
                    launch.podName(), scrub(String.valueOf(failure.getMessage()), order));
        }
        LaunchException.await(ownership.confirmRecently());
        launchStore.complete(launch, true);
    }

    /** Repeats the reports of a launch that is complete. Any other is reported when it is completed. */
    void reportAgain(RunDriver order, LaunchStore launchStore) throws LaunchException {
        Launch launch = launchStore.find(order.id()).filter(Launch::complete).orElse(null);
        if (launch == null) {
            return;
        }
        DriverObjects driver;
        try {
            driver = build(order.id(), order.workload());
        } catch (LaunchException refused) {
            // The settings have changed since the pod was created, which is no reason to end its attempt.
            return;
        }
        DriverObjects.UiService later = driver.later();
        report(launch, driver, later != null && launch.exposed() ? later.ui() : driver.ui());
    }

    /** Spark and Kubernetes quote what they refuse. */
    String scrub(String message, RunDriver order) {
        return Secrets.scrub(message, secretValues(order));
    }

    private Set<String> secretValues(RunDriver order) {
        return factory.secretValues(order.id().namespace(), order.workload());
    }

    /** A pod uid in gc's order counts as a launch too, since the launches topic may be from an older backup. */
    private Optional<Launch> earlier(RunDriver order, LaunchStore launchStore) {
        return launchStore.find(order.id()).or(() -> Optional.ofNullable(order.podUid())
                .map(uid -> new Launch(order.id(), order.podName(), uid, false).withSecrets(secretValues(order))));
    }

    private void report(Launch launch, DriverObjects driver, @Nullable SparkUi ui) throws LaunchException {
        report(launch, driver, ui, List.of());
    }

    private void report(Launch launch, DriverObjects driver, @Nullable SparkUi ui, List<String> warnings)
            throws LaunchException {
        LaunchException.await(reports.send(at -> new DriverCreated(
                launch.id(),
                at,
                launch.podName(),
                launch.podUid(),
                driver.sparkApplicationId(),
                ui,
                warnings.isEmpty() ? null : warnings)));
    }

    private DriverObjects build(AttemptId id, Workload workload) throws LaunchException {
        if (!namespaces.isEmpty() && !namespaces.contains(id.namespace())) {
            throw new LaunchException(
                    LaunchFailure.REFUSED, "Namespace " + id.namespace() + " is not in stoker.namespaces");
        }
        try {
            return factory.build(id, workload);
        } catch (UnbuildableException e) {
            throw new LaunchException(LaunchFailure.REFUSED, String.valueOf(e.getMessage()));
        } catch (RuntimeException | LinkageError e) {
            // The build is a pure function, so it would fail again. The log gets no message, which may quote a secret.
            LOG.warnf("Building the driver failed with %s", e.getClass().getName());
            throw new LaunchException(LaunchFailure.REFUSED, "The driver could not be built: " + e);
        }
    }

    private ApiObject createPod(RunDriver order, DriverObjects driver, Set<String> warnings) throws LaunchException {
        AttemptId id = order.id();
        DriverOwner owner = DriverOwner.of(order).orElse(null);
        if (owner != null) {
            OwnerCheck.require(cluster, order, owner);
            owner.addTo(driver.pod());
        } else {
            ArgoCdOptions.addTo(driver.pod());
        }
        ApiReply reply = cluster.create(driver.pod());
        if (owner != null && reply.forbidsBlockingOwner()) {
            // The roles of an earlier release lack the right, and admission knows a new CRD only after a while.
            owner.unblock(driver.pod());
            reply = cluster.create(driver.pod());
        }
        if (reply.lacksPodGroup()) {
            reply = createAfterPodGroup(driver);
        }
        if (reply.isOk()) {
            warnings.addAll(reply.warnings());
            return ApiObject.of(reply);
        }
        ObjectRef pod = ObjectRef.of(driver.pod());
        ApiObject found = ApiObject.holderOfName(cluster, pod, reply);
        if (found.belongsTo(installation, id)) {
            return found;
        }
        String holder = found.attempt(installation)
                .map(other -> "attempt " + other.attempt() + " of application " + other.name())
                .orElse("a pod that is not this Stoker's; delete that pod, or give the driver another name");
        throw new LaunchException(
                LaunchFailure.BLOCKED, "Waiting to create " + pod + ": the name is held by " + holder);
    }

    /** Some Volcano releases refuse a pod whose PodGroup is missing. The group then comes first, and is adopted later. */
    private ApiReply createAfterPodGroup(DriverObjects driver) {
        ObjectNode group = driver.attachments().get(0);
        ApiReply made = cluster.create(group);
        if (!made.isOk() && !made.isConflict()) {
            return made;
        }
        ApiReply reply = cluster.create(driver.pod());
        if (!reply.isOk() && made.isOk()) {
            cluster.delete(ObjectRef.of(group), ApiObject.of(made).uid(), false);
        }
        return reply;
    }

    private boolean isAlive(Launch launch) throws LaunchException {
        return ApiObject.read(cluster, ObjectRef.pod(launch.id().namespace(), launch.podName()))
                .filter(pod -> pod.uid().equals(launch.podUid()) && !pod.isTerminating())
                .isPresent();
    }
}
