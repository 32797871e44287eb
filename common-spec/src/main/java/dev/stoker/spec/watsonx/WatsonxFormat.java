package dev.stoker.spec.watsonx;

import dev.stoker.spec.Format;
import dev.stoker.spec.Policy;
import dev.stoker.spec.Retries;
import dev.stoker.spec.Workload.Language;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Node;
import dev.stoker.spec.draft.Draft;
import dev.stoker.spec.draft.Durations;
import dev.stoker.spec.draft.ManifestFormat;
import dev.stoker.spec.draft.Program;
import dev.stoker.spec.draft.Role;
import dev.stoker.spec.draft.Settings;
import dev.stoker.spec.kubernetes.Names;
import java.util.List;
import java.util.Objects;

/** The body of a submission to watsonx.data or Analytics Engine. It has no name, namespace or image of its own. */
public final class WatsonxFormat implements ManifestFormat {
    private static final String DETAILS = "application_details";

    @Override
    public Format format() {
        return Format.WATSONX;
    }

    @Override
    public boolean claims(Node.Mapping document) {
        return document.entries().containsKey(DETAILS);
    }

    @Override
    public boolean read(Field payload, Draft draft) {
        draft.identity().readNamespace(null);
        draft.identity().readKey(payload.get("idempotency_key"));
        draft.identity().generateId();
        readDetails(payload.get(DETAILS), draft);
        readVolumes(payload.get("volumes"), draft.settings());
        readDeployMode(payload.get("deploy_mode"), draft.settings());
        draft.policy(policy(payload));

        payload.get("init_scripts").ignored("Stoker runs no scripts before the driver: put their work in the image");
        payload.get("callback").ignored("Stoker calls no URL: follow /api/v1/watch or the status topic");
        for (String name : List.of("context_id", "context_type", "job_endpoint", "service_instance_id")) {
            payload.get(name).ignored("it names a part of watsonx.data that Stoker does not have");
        }
        if (!"spark".equalsIgnoreCase(payload.get("type").word())) {
            payload.get("type").ignored("the image decides which engine runs");
        }
        return true;
    }

    private static void readDetails(Field details, Draft draft) {
        Settings settings = draft.settings();
        Field application = details.get("application");
        draft.program(Program.of(
                draft.locate(application.word()),
                application,
                Language.JVM,
                details.get("class"),
                details.get("arguments")));
        VendorSettings.read(details.get("conf"), draft);
        settings.put("spark.app.name", details.get("name"));
        for (Role role : Role.values()) {
            settings.putEach(role.env(""), details.get("env"));
        }
        for (String selector : List.of("RUNTIME_PYTHON_ENV", "RUNTIME_R_ENV")) {
            Field variable = details.get("env").get(selector);
            if (variable.present()) {
                variable.warn("is set as a variable, but selects nothing: the image decides the runtime");
            }
        }
        settings.append(Settings.JARS, details.get("jars"));
        settings.append("spark.files", details.get("files"));
        settings.append("spark.archives", details.get("archives"));
        settings.append("spark.jars.packages", details.get("packages"));
        settings.append("spark.jars.repositories", details.get("repositories"));

        Field nested = details.get("runtime").get("spark_version");
        Field flat = details.get("spark_version");
        draft.sparkVersion(nested.present() ? nested : flat);
        if (nested.present() && !Objects.equals(nested.word(), flat.word())) {
            flat.ignored("runtime.spark_version goes first");
        }
    }

    private static void readVolumes(Field volumes, Settings settings) {
        int count = 0;
        for (Field volume : volumes.items()) {
            Field name = volume.get("name").required();
            String word = Objects.requireNonNullElse(name.word(), "");
            String claim = word.contains("::") ? word.substring(word.lastIndexOf("::") + 2) : word;
            if (!word.isEmpty() && !Names.isObjectName(claim)) {
                name.unexpected("INSTANCE::CLAIM, where CLAIM names a PersistentVolumeClaim");
            }
            count++;
            for (Role role : Role.values()) {
                String prefix = role.kubernetes("volumes.persistentVolumeClaim.volume-" + count + ".");
                settings.put(prefix + "options.claimName", claim, name);
                settings.put(prefix + "mount.path", volume.get("mount_path").required());
                settings.put(prefix + "mount.subPath", volume.get("source_sub_path"));
                settings.putFlag(prefix + "mount.readOnly", volume.get("read_only"));
            }
        }
    }

    private static void readDeployMode(Field mode, Settings settings) {
        String word = Objects.requireNonNullElse(mode.word(), "cluster");
        if (word.equalsIgnoreCase("local")) {
            settings.putDefault(Role.DRIVER.kubernetes("master"), "local[*]", mode);
        } else if (word.equalsIgnoreCase("client") || word.equalsIgnoreCase("cluster")) {
            Program.checkMode(mode, "cluster", "client");
        } else {
            mode.ignored("the driver and each executor run in a pod of their own");
        }
    }

    private static Policy policy(Field payload) {
        long retries = Objects.requireNonNullElse(payload.get("max_retries").number(0), 0L);
        Field interval = payload.get("min_retry_interval_in_seconds");
        long intervalMillis = Objects.requireNonNullElse(Durations.seconds(interval), 0L);
        if (retries == 0) {
            interval.ignored("without max_retries the application runs once");
        }
        Long runMillis = Durations.unlessZero(Durations.seconds(payload.get("timeout_in_seconds")));
        Policy once = Policy.RUN_ONCE.withDeadlines(Policy.Deadlines.DEFAULT.withRunMillis(runMillis));
        return retries == 0
                ? once
                : once.withRestart(Policy.Restart.ON_FAILURE).withRetries(new Retries.Spaced(retries, intervalMillis));
    }
}
