package dev.stoker.system.harness;

import dev.stoker.sandbox.process.ChildProcess;
import dev.stoker.sandbox.process.Ports;

/** A real ingress controller on loopback for one namespace, in the mode that reads ingress-nginx's annotations. */
public final class Traefik extends ChildProcess {
    private Traefik(ProcessBuilder program) {
        super("traefik", program, Scratch.folder("traefik").resolve("traefik.log"));
    }

    public static Traefik serve(String namespace, int port) {
        ProcessBuilder program = new ProcessBuilder(
                Programs.require("traefik"),
                "--global.checkNewVersion=false",
                "--global.sendAnonymousUsage=false",
                "--accessLog",
                "--entryPoints.web.address=" + Ports.LOOPBACK + ":" + port,
                "--providers.providersThrottleDuration=100ms",
                "--providers.kubernetesIngressNginx.watchNamespace=" + namespace,
                "--providers.kubernetesIngressNginx.watchIngressWithoutClass=true");
        program.environment().clear();
        program.environment().put("KUBECONFIG", Cluster.shared().kubeconfig().toString());
        Traefik traefik = new Traefik(program);
        traefik.start();
        traefik.await(() -> Ports.isListening(port), Waits.START_LIMIT);
        return traefik;
    }
}
