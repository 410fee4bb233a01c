import javax.xml.ws.BindingProvider;

/** Asks the ad hoc service for one person's name with the classes that wsimport made, and prints it. */
public class Client {
    public static void main(String[] login) {
        var service = new adhoc.LrdPlusService().getLrdPlus();
        var context = ((BindingProvider) service).getRequestContext();
        context.put(BindingProvider.USERNAME_PROPERTY, login[0]);
        context.put(BindingProvider.PASSWORD_PROPERTY, login[1]);

        var bsn = new adhoc.Zoekparameter();
        bsn.setRubrieknummer(10120);
        bsn.setZoekwaarde("999990354");
        var vraag = new adhoc.Vraag();
        vraag.setMasker(new adhoc.ArrayOfXsdInt());
        vraag.getMasker().getItem().add(10240);
        vraag.setParameters(new adhoc.ArrayOfZoekparameter());
        vraag.getParameters().getItem().add(bsn);

        var stapel = service.vraag(vraag).getPersoonslijsten().getItem().get(0).getCategoriestapels().getItem().get(0);
        System.out.println(stapel.getCategorievoorkomens().getItem().get(0).getElementen().getItem().get(0).getWaarde());
    }
}
