package dev.stoker.spec.kubeflow;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.draft.PodDraft;
import dev.stoker.spec.draft.Settings;
import dev.stoker.spec.kubernetes.Embedded;
import dev.stoker.spec.kubernetes.Names;
import dev.stoker.spec.pod.SparkVolume;
import io.fabric8.kubernetes.api.model.Volume;
import io.fabric8.kubernetes.api.model.VolumeMount;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** {@code spec.volumes}: each role's pod gets those that one of its containers mounts. */
final class SpecVolumes {
    /** The sources that Spark has settings for. Only through those does a claim named OnDemand get made. */
    private static final List<String> SPARK_SOURCES = List.of("emptyDir", "hostPath", "nfs", "persistentVolumeClaim");

    private record Declared(ObjectNode volume, Field origin) {}

    private final Map<String, Declared> declared = new LinkedHashMap<>();
    private final Set<String> mounted = new HashSet<>();
    private final Settings settings;

    SpecVolumes(Field volumes, Settings settings) {
        this.settings = settings;
        for (Field item : volumes.items()) {
            ObjectNode volume = Embedded.object(item, Volume.class);
            Field name = item.get("name").required();
            String word = volume.path("name").asText();
            if (!word.isBlank() && !Names.isDnsLabel(word)) {
                name.unexpected(Names.DNS_LABEL_RULE);
            } else if (declared.putIfAbsent(word, new Declared(volume, item)) != null) {
                name.unexpected("a name that no other volume has");
            }
        }
    }

    /** Mounts a role's {@code volumeMounts}. Call it once the pod has all its containers. */
    void mount(Field mounts, PodDraft pod) {
        Set<String> inPod = new HashSet<>();
        pod.current()
                .path("volumes")
                .forEach(volume -> inPod.add(volume.path("name").asText()));
        Set<String> bySettings = new HashSet<>();
        for (Field item : mounts.items()) {
            ObjectNode mount = pod.from(item, Embedded.object(item, VolumeMount.class));
            item.get("name").required();
            item.get("mountPath").required();
            String name = mount.path("name").asText();
            Declared source = inPod.contains(name) ? null : declared.get(name);
            if (source == null && !inPod.contains(name)) {
                item.ignored("spec.volumes has no volume of this name");
            } else if (source != null && !bySettings.contains(name) && mountLocalDir(mount, source, pod, item)) {
                bySettings.add(name);
            } else {
                pod.addToContainer("volumeMounts", List.of(mount));
            }
        }
        inPod.addAll(bySettings);
        mounted.addAll(bySettings);
        List<JsonNode> uses = new ArrayList<>(pod.current().findValues("volumeMounts"));
        uses.addAll(pod.current().findValues("volumeDevices"));
        for (JsonNode list : uses) {
            for (JsonNode mount : list) {
                String name = mount.path("name").asText();
                Declared source = declared.get(name);
                if (source != null && inPod.add(name)) {
                    mounted.add(name);
                    add(source, pod);
                }
            }
        }
    }

    /** A container can share a volume that Spark makes, such as its default scratch volume, by that one's name. */
    private static void add(Declared source, PodDraft pod) {
        if (pod.getsFromSpark(source.volume().path("name").asText())) {
            source.origin()
                    .warn("the " + pod.role().word()
                            + "'s pod gets the volume that Spark makes under this name, and not this one");
        } else {
            pod.addToPod(
                    "volumes", List.of(pod.from(source.origin(), source.volume().deepCopy())));
        }
    }

    void reportUnmounted() {
        declared.forEach((name, volume) -> {
            if (!mounted.contains(name)) {
                volume.origin().ignored("no container mounts this volume");
            }
        });
    }

    private boolean mountLocalDir(ObjectNode mount, Declared source, PodDraft pod, Field origin) {
        String name = mount.path("name").asText();
        String type =
                SPARK_SOURCES.stream().filter(source.volume()::has).findFirst().orElse(null);
        if (type == null
                || !name.startsWith(SparkVolume.LOCAL_DIR)
                || mount.has("mountPropagation")
                || mount.has("subPathExpr")) {
            return false;
        }
        String prefix = pod.role().kubernetes("volumes." + type + "." + name + ".");
        settings.put(prefix + "mount.path", mount.path("mountPath").asText(), origin);
        for (String option : List.of("readOnly", "subPath")) {
            if (mount.has(option)) {
                settings.put(prefix + "mount." + option, mount.path(option).asText(), origin);
            }
        }
        source.volume().path(type).forEachEntry((option, value) -> {
            String key = prefix + (option.equals("readOnly") ? "mount." : "options.") + option;
            settings.putDefault(key, value.asText(), source.origin());
        });
        return true;
    }
}
