package dev.stoker.gateway.resources.model;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.ApplicationStatus;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The SparkApplication object that shows a schedule's run to kubectl. gc starts the run, and the object only follows it.
 *
 * <p>It is marked in an annotation and in its spec, and either mark keeps it from being submitted. The spec is a
 * placeholder in client mode, which every release of Stoker refuses, and holds nothing of the template, which may have secrets.
 */
public final class RunObject {
    private static final String ANNOTATION = "stoker.dev/run";

    private RunObject() {}

    public static ObjectNode of(ApplicationStatus run, ResourceObject schedule, String installation) {
        String mark = prefix(run.name()) + run.uid();
        ObjectNode object = JsonNodeFactory.instance
                .objectNode()
                .put("apiVersion", ApiGroup.KUBEFLOW.names().apiVersion())
                .put("kind", ApiGroup.KIND);
        ObjectNode metadata =
                object.putObject("metadata").put("namespace", run.namespace()).put("name", run.name());
        ObjectNode labels = metadata.putObject("labels");
        // Kueue refuses an object in client mode that names one of its queues.
        run.labels().entrySet().stream()
                .filter(label -> !label.getKey().startsWith(Kueue.LABEL_PREFIX))
                .forEach(label -> labels.put(label.getKey(), label.getValue()));
        metadata.putObject("annotations").put(ANNOTATION, mark).put(ResourceObject.INSTALLATION, installation);
        metadata.putArray("ownerReferences")
                .addObject()
                .put("apiVersion", schedule.kind().apiVersion())
                .put("kind", schedule.kind().kind())
                .put("name", schedule.key().name())
                .put("uid", schedule.uid());
        // kubeflow's CRD requires all of these but the mode.
        ObjectNode spec = object.putObject("spec")
                .put("mode", "client")
                .put("mainApplicationFile", mark)
                .put("type", "Scala")
                .put("sparkVersion", "");
        spec.putObject("driver");
        spec.putObject("executor");
        return object;
    }

    /** The uid of the run that the object says it shows. Anyone who may write the object can make it say so. */
    public static Optional<String> runUid(SparkObject object) {
        String prefix = prefix(object.key().name());
        return Stream.concat(
                        object.annotation(ANNOTATION).stream(),
                        Stream.of(object.json().at("/spec/mainApplicationFile").asText()))
                .filter(mark -> object.group() == ApiGroup.KUBEFLOW && mark.startsWith(prefix))
                .map(mark -> mark.substring(prefix.length()))
                .findFirst();
    }

    /** It has the name, so that a copy under another is an ordinary object, whose status says that it is refused. */
    private static String prefix(String name) {
        return "stoker://runs/" + name + "/";
    }
}
