package dev.stoker.system.kubectl;

import static dev.stoker.system.kubectl.Group.APACHE;
import static dev.stoker.system.kubectl.Group.KUBEFLOW;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.State;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.SystemTest;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A second installation, beside the shared one and then on the wrong topics. It is one test, because starts are slow. */
class TwoInstallationsIT extends SystemTest {
    private static final String INSTALLATION = "stoker.dev/installation";
    private static final String WAITS = "Kafka holds no current record";

    @BeforeAll
    static void installOurDefinitions() {
        Cluster.assumeReal();
        Definitions.installOwn();
    }

    @Test
    void oneInstallationRunsEachObjectAndTheWrongTopicsHarmNone() {
        try (Installation right = second().start()) {
            KUBEFLOW.create(own(right, kubeflow("running")).with("/spec/timeToLiveSeconds", 0));
            APACHE.create(own(right, apache("apache")));
            KUBEFLOW.create(own(right, kubeflow("finished")).script("exit:0"));
            KUBEFLOW.create(own(right, kubeflow("suspended"))
                    .with("/spec/suspend", true)
                    .with("/spec/timeToLiveSeconds", 0));
            List<String> others = List.of("ending", "edited", "deleted");
            others.forEach(name -> KUBEFLOW.create(own(right, kubeflow(name))));
            others.forEach(name -> KUBEFLOW.awaitState(namespace, name, "RUNNING"));
            KUBEFLOW.awaitState(namespace, "running", "RUNNING");
            KUBEFLOW.awaitState(namespace, "finished", "COMPLETED");
            KUBEFLOW.awaitState(namespace, "suspended", "SUSPENDED");
            APACHE.awaitState(namespace, "apache", APACHE.running());
            eachObjectWithoutAnAnnotationRunsOnce(right);
            List<String> untouched = List.of("running", "apache", "finished");
            List<String> drivers = untouched.stream().map(this::driverUid).toList();

            right.processes().forEach(ServiceProcess::close);
            try (Installation wrong = second().setting("stoker.topic-prefix", "wrong-" + Cluster.RUN + ".")
                    .start()) {
                objectsWaitAndTheirUsersAreObeyed(wrong.api());
                wrong.processes().forEach(ServiceProcess::close);
            }
            right.processes().forEach(ServiceProcess::start);
            right.awaitReady();

            Waits.await("the status from Kafka")
                    .until(() -> KUBEFLOW.message(KUBEFLOW.get(namespace, "running")), String::isEmpty);
            assertThat(right.api()
                            .awaitState(namespace, "ending", State.SUCCEEDED)
                            .attempt())
                    .isOne();
            right.api().awaitGone(namespace, "deleted");
            assertThat(untouched).map(this::driverUid).isEqualTo(drivers);
            KUBEFLOW.awaitState(namespace, "finished", "COMPLETED");
            node.exit(awaitDriver("running", 1), 0);
            KUBEFLOW.awaitGone(namespace, "running");
        }
    }

    private void eachObjectWithoutAnAnnotationRunsOnce(Installation second) {
        List<String> names =
                IntStream.range(0, 8).mapToObj(n -> "contested-" + n).toList();
        names.forEach(name -> KUBEFLOW.create(kubeflow(name).script("exit:0")));
        for (String name : names) {
            JsonNode object = KUBEFLOW.awaitState(namespace, name, "COMPLETED");
            assertThat(List.of(stoker, second))
                    .filteredOn(each -> each.api().status(namespace, name).isPresent())
                    .extracting(Installation::name)
                    .containsExactly(object.at("/metadata/annotations")
                            .path(INSTALLATION)
                            .asText());
        }
    }

    private void objectsWaitAndTheirUsersAreObeyed(Api wrong) {
        awaitWaiting(KUBEFLOW, "running", "RUNNING");
        awaitWaiting(KUBEFLOW, "suspended", "SUSPENDED");
        awaitWaiting(APACHE, "apache", APACHE.running());

        node.exit(awaitDriver("ending", 1), 0);
        String before = driverUid("edited");
        KUBEFLOW.patch(namespace, "edited", "{'spec':{'arguments':['again']}}");
        KUBEFLOW.delete(namespace, "deleted");

        KUBEFLOW.awaitState(namespace, "ending", "COMPLETED");
        wrong.awaitState(namespace, "edited", State.RUNNING);
        assertThat(driverUid("edited")).isNotEqualTo(before);
        Waits.await("the deleted object's driver to go")
                .until(() -> cluster.pod(namespace, "deleted-driver").isEmpty());
        assertThat(wrong.get(Api.APPLICATIONS).json().path("items").findValuesAsText("name"))
                .containsExactly("edited");
    }

    private void awaitWaiting(Group group, String name, String state) {
        Waits.await(name + " to say why it waits")
                .until(() -> group.message(group.get(namespace, name)), message -> message.contains(WAITS));
        group.awaitState(namespace, name, state);
    }

    private Installation.Builder second() {
        return Installation.named("second")
                .setting("stoker.namespaces", namespace)
                .setting("stoker.resources.kubeflow", "true")
                .setting("stoker.resources.apache", "true");
    }

    private static Manifest own(Installation installation, Manifest manifest) {
        return manifest.annotation(INSTALLATION, installation.name());
    }

    private String driverUid(String name) {
        Pod driver = cluster.pod(namespace, name + "-driver").orElseThrow();
        assertThat(driver.getMetadata().getDeletionTimestamp()).isNull();
        return driver.getMetadata().getUid();
    }
}
