package dev.stoker.sandbox.container;

import static dev.stoker.sandbox.container.CannotStartException.Obstacle.VOLUME;

import dev.stoker.sandbox.container.PodData.Kind;
import io.fabric8.kubernetes.api.model.ConfigMapProjection;
import io.fabric8.kubernetes.api.model.ConfigMapVolumeSource;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.DownwardAPIVolumeFile;
import io.fabric8.kubernetes.api.model.KeyToPath;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.SecretProjection;
import io.fabric8.kubernetes.api.model.SecretVolumeSource;
import io.fabric8.kubernetes.api.model.Volume;
import io.fabric8.kubernetes.api.model.VolumeMount;
import io.fabric8.kubernetes.api.model.VolumeProjection;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Lays a pod's volumes out as files. A claim is a folder that all pods of its namespace share. */
final class VolumeFiles {
    private final Pod pod;
    private final ValueSources references;
    private final Path root;
    private final Path claims;

    /** The root stands for the container's {@code /}. */
    VolumeFiles(Pod pod, ValueSources references, Path root, Path claims) {
        this.pod = pod;
        this.references = references;
        this.root = root;
        this.claims = claims;
    }

    /** Writes the files of a container's mounts, and returns the place that stands for each mount's path. */
    Map<String, Path> mountAll(Container container) throws IOException {
        Map<String, Path> places = new HashMap<>();
        for (VolumeMount mount : container.getVolumeMounts()) {
            places.put(mount.getMountPath(), mount(mount));
        }
        return places;
    }

    private Path mount(VolumeMount mount) throws IOException {
        Volume volume = pod.getSpec().getVolumes().stream()
                .filter(candidate -> mount.getName().equals(candidate.getName()))
                .findFirst()
                .orElseThrow(() -> CannotStartException.unsupported("The pod has no volume " + mount.getName() + "."));
        String subPath = Objects.requireNonNullElse(mount.getSubPath(), "");
        if (volume.getHostPath() != null) {
            return inside(Path.of(volume.getHostPath().getPath()), subPath);
        }
        if (volume.getPersistentVolumeClaim() != null) {
            Path claim = inside(
                    claims.resolve(pod.getMetadata().getNamespace()),
                    volume.getPersistentVolumeClaim().getClaimName());
            return Files.createDirectories(inside(claim, subPath));
        }
        Path target = inside(root, mount.getMountPath());
        Path wanted = Path.of(subPath);
        for (Map.Entry<String, byte[]> file : files(volume).entrySet()) {
            Path path = Path.of(file.getKey());
            if (subPath.isEmpty() || path.startsWith(wanted)) {
                Path place = inside(
                        target,
                        subPath.isEmpty()
                                ? file.getKey()
                                : wanted.relativize(path).toString());
                Files.createDirectories(place.getParent());
                Files.write(place, file.getValue());
            }
        }
        return Files.exists(target) ? target : Files.createDirectories(target);
    }

    private Map<String, byte[]> files(Volume volume) {
        Map<String, byte[]> files = new HashMap<>();
        ConfigMapVolumeSource configMap = volume.getConfigMap();
        SecretVolumeSource secret = volume.getSecret();
        if (configMap != null) {
            add(files, Kind.CONFIGMAP, configMap.getName(), configMap.getItems(), configMap.getOptional());
        } else if (secret != null) {
            add(files, Kind.SECRET, secret.getSecretName(), secret.getItems(), secret.getOptional());
        } else if (volume.getDownwardAPI() != null) {
            addFields(files, volume.getDownwardAPI().getItems());
        } else if (volume.getProjected() != null) {
            volume.getProjected().getSources().forEach(source -> addProjection(files, source));
        } else if (volume.getEmptyDir() == null
                && volume.getEphemeral() == null
                && !volume.edit().withName(null).build().equals(new Volume())) {
            throw CannotStartException.unsupported("The sandbox cannot mount volume " + volume.getName()
                    + ": use configMap, secret, projected, downwardAPI, emptyDir, hostPath or persistentVolumeClaim.");
        }
        return files;
    }

    /** A projected service account token is left out: Spark gets the node's kubeconfig. */
    private void addProjection(Map<String, byte[]> files, VolumeProjection source) {
        ConfigMapProjection configMap = source.getConfigMap();
        SecretProjection secret = source.getSecret();
        if (configMap != null) {
            add(files, Kind.CONFIGMAP, configMap.getName(), configMap.getItems(), configMap.getOptional());
        } else if (secret != null) {
            add(files, Kind.SECRET, secret.getName(), secret.getItems(), secret.getOptional());
        } else if (source.getDownwardAPI() != null) {
            addFields(files, source.getDownwardAPI().getItems());
        }
    }

    private void add(
            Map<String, byte[]> files, Kind kind, String name, List<KeyToPath> items, @Nullable Boolean optional) {
        if (items.isEmpty()) {
            files.putAll(references.entries(kind, name, optional, VOLUME));
        }
        for (KeyToPath item : items) {
            references
                    .entry(kind, name, item.getKey(), optional, VOLUME)
                    .ifPresent(value -> files.put(item.getPath(), value));
        }
    }

    private void addFields(Map<String, byte[]> files, List<DownwardAPIVolumeFile> items) {
        for (DownwardAPIVolumeFile item : items) {
            String value = item.getFieldRef() != null
                    ? references.field(item.getFieldRef().getFieldPath())
                    : references.resource(item.getResourceFieldRef());
            files.put(item.getPath(), value.getBytes(StandardCharsets.UTF_8));
        }
    }

    private static Path inside(Path folder, String path) {
        Path resolved = Path.of(folder.toString(), path).normalize();
        if (!resolved.startsWith(folder.normalize())) {
            throw CannotStartException.unsupported("The path " + path + " leaves its volume: remove the '..'.");
        }
        return resolved;
    }
}
