package dev.stoker.system.harness;

import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.Service;
import io.fabric8.kubernetes.api.model.ConfigBuilder;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ServiceAccount;
import io.fabric8.kubernetes.api.model.authentication.TokenRequestBuilder;
import io.fabric8.kubernetes.api.model.rbac.ClusterRole;
import io.fabric8.kubernetes.api.model.rbac.ClusterRoleBinding;
import io.fabric8.kubernetes.api.model.rbac.RoleBinding;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The service accounts, roles and bindings of {@code deploy/}, installed on a real cluster, and for each service a
 * kubeconfig with its own token and no other. The accounts get a namespace of their own in place of {@code stoker}, so
 * that the rights of two overlays never add up.
 */
public final class Rights {
    /** {@code -Dstoker.overlay=namespaced} runs all tests with rights in this many listed namespaces only. */
    private static final int LISTED = Integer.getInteger("stoker.listed-namespaces", 150);

    private static Rights shared;

    private final KubernetesClient admin = Cluster.shared().client();
    private final Path folder = Scratch.folder("rights");
    private final String home;
    private final List<String> namespaces;

    private Rights(String name, List<String> namespaces) {
        this.home = "stoker-" + name + "-" + Cluster.RUN;
        this.namespaces = namespaces;
        Cluster.shared().addNamespace(home);
        for (Service service : Service.values()) {
            load("base/generated/" + service.id() + ".yaml").stream()
                    .filter(ServiceAccount.class::isInstance)
                    .forEach(account -> install(account, home));
        }
        install("base/roles.yaml", home);
        install("base/own-bindings.yaml", home);
        if (namespaces.isEmpty()) {
            install("overlays/all-namespaces/bindings.yaml", home);
        }
        for (String namespace : namespaces) {
            Cluster.shared().addNamespace(namespace);
            install("grants/bindings.yaml", namespace);
        }
    }

    /** What installations get unless a test says otherwise. */
    public static synchronized Rights shared() {
        if (shared == null) {
            shared = "namespaced".equals(System.getProperty("stoker.overlay"))
                    ? in(
                            "listed",
                            IntStream.rangeClosed(1, LISTED)
                                    .mapToObj(Cluster::namespace)
                                    .toList())
                    : new Rights("all", List.of());
        }
        return shared;
    }

    /** As the namespaced overlay grants them. */
    public static Rights in(String name, List<String> namespaces) {
        return new Rights(name, namespaces);
    }

    /** The settings that go with these rights. */
    public Map<String, String> settings() {
        return namespaces.isEmpty()
                ? Map.of("stoker.lease-namespace", home)
                : Map.of("stoker.lease-namespace", home, "stoker.namespaces", String.join(",", namespaces));
    }

    /** gc has no account, and gets a path at which there is nothing. */
    public Path kubeconfig(Service service) {
        return service == Service.GC
                ? folder.resolve("none")
                : kubeconfig(token(service), admin.getMasterUrl().toString());
    }

    /** For a test that puts a proxy before the API server. */
    public String token(Service service) {
        return token(home, "stoker-" + service.id());
    }

    public static String token(String namespace, String account) {
        return Cluster.shared()
                .client()
                .serviceAccounts()
                .inNamespace(namespace)
                .withName(account)
                .tokenRequest(new TokenRequestBuilder()
                        .withNewSpec()
                        .withExpirationSeconds(Duration.ofDays(1).toSeconds())
                        .endSpec()
                        .build())
                .getStatus()
                .getToken();
    }

    /** A kubeconfig that trusts the cluster's certificate, for its API server at this address. */
    public static Path kubeconfig(String token, String server) {
        Config admin = Cluster.shared().client().getConfiguration();
        var file = new ConfigBuilder()
                .withApiVersion("v1")
                .withKind("Config")
                .withCurrentContext("test")
                .addNewCluster()
                .withName("test")
                .withNewCluster()
                .withServer(server)
                .withCertificateAuthority(admin.getCaCertFile())
                .withCertificateAuthorityData(admin.getCaCertData())
                .withInsecureSkipTlsVerify(admin.isTrustCerts() ? true : null)
                .endCluster()
                .endCluster()
                .addNewUser()
                .withName("test")
                .withNewUser()
                .withToken(token)
                .endUser()
                .endUser()
                .addNewContext()
                .withName("test")
                .withNewContext()
                .withCluster("test")
                .withUser("test")
                .endContext()
                .endContext()
                .build();
        try {
            return Files.writeString(
                    Scratch.folder("kubeconfig").resolve("config"),
                    Cluster.shared().client().getKubernetesSerialization().asYaml(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The objects in a file under {@code deploy/}. */
    public static List<HasMetadata> load(String file) {
        try (InputStream in =
                Files.newInputStream(Artifacts.locate().root().resolve("deploy").resolve(file))) {
            return Cluster.shared().client().load(in).items();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void install(String file, String namespace) {
        load(file).forEach(object -> install(object, namespace));
    }

    private void install(HasMetadata object, String namespace) {
        if (object instanceof ClusterRoleBinding binding) {
            binding.getMetadata().setName(binding.getMetadata().getName() + "-" + home);
            binding.getSubjects().forEach(subject -> subject.setNamespace(home));
        } else if (object instanceof RoleBinding binding) {
            binding.getMetadata().setName(binding.getMetadata().getName() + "-" + home);
            binding.getSubjects().forEach(subject -> subject.setNamespace(home));
        }
        if (!(object instanceof ClusterRole || object instanceof ClusterRoleBinding)) {
            object.getMetadata().setNamespace(namespace);
        }
        admin.resource(object).createOr(existing -> existing.update());
    }
}
