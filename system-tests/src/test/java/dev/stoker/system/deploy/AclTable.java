package dev.stoker.system.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.Service;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.Resource;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.common.utils.SecurityUtils;

/** The table of ACLs in docs/security.md, as Kafka takes it. */
final class AclTable {
    private static final Pattern QUOTED = Pattern.compile("`([^`]+)`");
    private static final Map<String, ResourceType> TYPES = Map.of(
            "topics", ResourceType.TOPIC,
            "groups", ResourceType.GROUP,
            "transactional ids", ResourceType.TRANSACTIONAL_ID,
            "the cluster", ResourceType.CLUSTER);

    private AclTable() {}

    /** What the table gives a principal, granted to a user. */
    static List<AclBinding> of(String principal, String user, String prefix) throws IOException {
        boolean service = Stream.of(Service.values()).anyMatch(each -> each.id().equals(principal));
        List<AclBinding> bindings = new ArrayList<>();
        Files.readString(Artifacts.locate().root().resolve("docs/security.md"))
                .lines()
                .dropWhile(line -> !line.startsWith("| principal |"))
                .takeWhile(line -> line.startsWith("|"))
                .map(line -> line.split(" *\\| *", -1))
                .filter(row -> row[1].equals(principal) || (service && row[1].equals("every service")))
                .forEach(row -> {
                    for (ResourcePattern resource : resources(row[3], row[4], prefix)) {
                        quoted(row[2])
                                .map(operation -> allow(user, SecurityUtils.operation(operation), resource))
                                .forEach(bindings::add);
                    }
                });
        assertThat(bindings).as("the rights of %s", principal).isNotEmpty();
        return bindings;
    }

    /** What the table in docs/backup.md gives a command, granted to a user of that name. */
    static List<AclBinding> ofCommand(String command, String prefix) throws IOException {
        String[] row = Files.readString(Artifacts.locate().root().resolve("docs/backup.md"))
                .lines()
                .filter(line -> line.startsWith("| `" + command + "` |"))
                .findFirst()
                .orElseThrow()
                .split(" *\\| *", -1);
        List<AclBinding> bindings = new ArrayList<>();
        Map.of(ResourceType.TOPIC, row[2], ResourceType.GROUP, row[3]).forEach((type, operations) -> quoted(operations)
                .map(operation -> allow(
                        command,
                        SecurityUtils.operation(operation),
                        new ResourcePattern(type, prefix, PatternType.PREFIXED)))
                .forEach(bindings::add));
        return bindings;
    }

    static AclBinding allow(String user, AclOperation operation, ResourcePattern resource) {
        return new AclBinding(
                resource, new AccessControlEntry("User:" + user, "*", operation, AclPermissionType.ALLOW));
    }

    private static List<ResourcePattern> resources(String kinds, String names, String prefix) {
        List<ResourcePattern> resources = new ArrayList<>();
        for (String kind : kinds.split(", ", -1)) {
            ResourceType type = Objects.requireNonNull(TYPES.get(kind), kind);
            if (type == ResourceType.CLUSTER) {
                resources.add(new ResourcePattern(type, Resource.CLUSTER_NAME, PatternType.LITERAL));
            }
            quoted(names)
                    .map(name -> new ResourcePattern(
                            type,
                            prefix + name.replace("*", ""),
                            name.endsWith("*") ? PatternType.PREFIXED : PatternType.LITERAL))
                    .forEach(resources::add);
        }
        return resources;
    }

    private static Stream<String> quoted(String cell) {
        return QUOTED.matcher(cell).results().map(found -> found.group(1));
    }
}
