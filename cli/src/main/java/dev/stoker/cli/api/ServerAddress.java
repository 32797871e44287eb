package dev.stoker.cli.api;

import dev.stoker.cli.failure.CommandException;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.regex.Pattern;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Where the gateway is, and whom to trust to vouch for it. */
public final class ServerAddress {
    private static final Pattern LOOPBACK = Pattern.compile("localhost|127(\\.\\d+){3}|\\[::1]");

    private final URI address;
    private final @Nullable SSLSocketFactory tls;

    /** @param authority a PEM file of certificates to trust in place of the JDK's */
    public ServerAddress(String url, @Nullable Path authority) {
        address = parse(url);
        tls = authority == null ? null : trusting(authority);
    }

    /** Whether nobody on the way can read a token: the connection is encrypted, or stays on this machine. */
    public boolean isPrivate() {
        return address.getScheme().equals("https") || isLocal();
    }

    boolean isLocal() {
        return LOOPBACK.matcher(address.getHost()).matches();
    }

    /** Uses {@link HttpURLConnection}, which starts and ends faster than {@code java.net.http} and can time a read. */
    HttpURLConnection connection(String target) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) URI.create(address + target).toURL().openConnection();
        if (tls != null && connection instanceof HttpsURLConnection secure) {
            secure.setSSLSocketFactory(tls);
        }
        return connection;
    }

    @Override
    public String toString() {
        return address.toString();
    }

    private static URI parse(String url) {
        String cure = "The server must be an address such as https://stoker.example.com or http://127.0.0.1:8080.";
        try {
            URI address = new URI(
                    (url.contains("://") ? url : "http://" + url).strip().replaceAll("/+$", ""));
            if (!String.valueOf(address.getScheme()).matches("https?")
                    || address.getHost() == null
                    || address.getPort() > 0xffff
                    || address.getUserInfo() != null
                    || address.getQuery() != null
                    || address.getFragment() != null) {
                throw CommandException.invalid(cure);
            }
            return address;
        } catch (URISyntaxException e) {
            throw CommandException.invalid(cure);
        }
    }

    private static SSLSocketFactory trusting(Path authority) {
        try (InputStream pem = Files.newInputStream(authority)) {
            KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
            store.load(null, null);
            for (Certificate certificate :
                    CertificateFactory.getInstance("X.509").generateCertificates(pem)) {
                store.setCertificateEntry("authority-" + store.size(), certificate);
            }
            if (store.size() == 0) {
                throw new CertificateException("the file is empty");
            }
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(store);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trust.getTrustManagers(), null);
            return context.getSocketFactory();
        } catch (IOException e) {
            throw CommandException.unreadable(authority, e);
        } catch (GeneralSecurityException e) {
            throw CommandException.invalid(authority + " holds no certificate. It must be a PEM file.");
        }
    }
}
